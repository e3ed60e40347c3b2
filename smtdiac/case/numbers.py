"""Numbers and quantifiers, which is where the basic and the revised representation differ."""

import re

from smtdiac.case import vocabulary
from smtdiac.case.words import Word

# What stays with a counted noun when its number becomes the head of the phrase.
_NOUN_MODIFIERS = ("amod", "nmod", "acl", "flat", "compound", "appos")


def put_nouns_above_numbers(words: list[Word]) -> None:
    """The basic representation: in "20 houses" the head is "houses". Prague's trees have it the other way."""
    for word in words:
        while (number := word.head) and _is_counted(word, number):
            word.label = "nmod" if number.label == "nummod" else number.label
            word.attach(number.head)
            for child in list(number.children):
                if not (child.tag == "NUM" and child.id < word.id):
                    child.attach(word)
            number.attach(word)
            number.label = "nummod"


def put_numbers_above_nouns(words: list[Word]) -> None:
    """The revised representation: a chain in which each word assigns the case of the next."""
    for noun in words:
        if noun.tag not in ("NOUN", "PROPN", "NUM", "PRON"):
            continue
        phrase = noun
        for quantity in reversed([each for each in noun.children if _quantifies(each, noun)]):
            quantity.label, phrase.label = phrase.label, "nmod"
            quantity.attach(phrase.head)
            for child in list(phrase.children):
                is_outside = child.id > noun.id and child.label not in _NOUN_MODIFIERS
                if child.id < quantity.id or is_outside:
                    child.attach(quantity)
            phrase.attach(quantity)
            phrase = quantity
    for word in words:
        if word.form in vocabulary.COMPARATIVES and word.head and word.head.tag == "NUM":
            _raise_comparative(word, word.head)


def takes_tamyiz(number: Word) -> bool:
    """Whether this last word of a number makes it end in 11 to 99, which take the accusative."""
    if digits := re.fullmatch(r"(\d+(?:[,٬]\d{3})*)(?:[.٫]\d+)?", number.form):
        return int(re.sub(r"\D", "", digits[1])[-2:]) > 10
    is_teen = number.form in vocabulary.TEN and number.previous is not None and number.previous.tag == "NUM"
    return is_teen or number.form in vocabulary.TENS


def _is_counted(word: Word, number: Word) -> bool:
    is_bare_noun = word.tag == "NOUN" and not word.has_article and not word.labelled("case")
    return is_bare_noun and word.label == "nmod" and number.tag == "NUM" and word.start.previous is number


def _quantifies(word: Word, noun: Word) -> bool:
    if word.id > noun.id or word.has_article:
        return False
    if word.tag == "NUM":
        return word.label in ("nummod", "compound") and noun.tag != "PRON" and not noun.has_article
    return word.label in ("det", "amod", "nummod") and word.form in vocabulary.QUANTIFIERS


def _raise_comparative(comparative: Word, number: Word) -> None:
    """In "more than 20", "more" takes the number's place, and the number becomes the object of "than"."""
    than = number.previous
    if not (
        than and than.form == "من" and than.previous is comparative and than.head in (comparative, number)
    ):
        return
    comparative.label, number.label, than.label = number.label, "nmod", "case"
    comparative.attach(number.head)
    for child in list(number.children):
        if child.id < comparative.id:
            child.attach(comparative)
    number.attach(comparative)
    than.attach(number)
