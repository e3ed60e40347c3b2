"""What the core and the agreement classifier know of a word: the paper's features, and ours."""

from smtdiac.case.rules import Ruling, agrees_with, inna_of
from smtdiac.case.words import Word

_NOTHING = Word(0, "", "", "", "")


def first_conjunct(word: Word) -> Word:
    """Conjuncts stand in the relation, and under the head, of the first."""
    while word.relation == "CONJ" and word.head:
        word = word.head
        if word.relation == "CC" and word.head:
            word = word.head
    return word


def core_features(word: Word) -> list[str]:
    """Section 6.1 of the paper."""
    place = first_conjunct(word)
    relation, head = place.relation, place.head or _NOTHING
    left = next((each for each in reversed(head.children) if each.id < place.id), _NOTHING)
    features = [
        *_suffixes(word),
        f"tag {word.tag}",
        f"tag+relation {word.tag} {relation}",
        f"tag+relation+head {word.tag} {relation} {head.tag}",
        f"left sister {left.tag} {relation} {left.relation}",
        f"left sister's form {left.form}",
        f"governs previous {word.previous in word.children}",
    ]
    if relation == "POBJ":
        features.append(f"preposition {head.form}")
    if relation == "PRD" and head.tag == "VERB":
        features += ["predicate of a verb", f"predicate of {head.lemma}"]
    if head.tag == "VERB" and head.head:
        features.append(f"embedded {relation}")
    subordinators = (each for each in head.children if each.label == "mark" or each.is_inna)
    return features + sorted({f"subordinator {each.form} {relation}" for each in subordinators})


def agreement_features(word: Word, agreed: str) -> list[str]:
    """Section 6.2 of the paper. `agreed` is the case predicted for what the word agrees with."""
    return [*_suffixes(word), f"form {word.form}", f"tag+agreed {word.tag} {agreed}"]


def extended_features(word: Word, ruling: Ruling) -> list[str]:
    """Ours, for both classifiers. With little to train on, they learn when to overrule the rules."""
    head, before = word.head or _NOTHING, word.previous or _NOTHING
    relation, opener = word.relation, word.start.previous or _NOTHING
    return [
        f"ruling {ruling.case}",
        f"rule {ruling.case} {ruling.rule}",
        f"rule+relation {ruling.case} {relation} {word.label}",
        f"ending {_ending(word)}",
        f"lemma {word.lemma} {relation}",
        f"labels {relation} {word.label} {word.tag} {head.tag} {head.id < word.id}",
        f"head's lemma {head.lemma} {relation}",
        f"head's relation {head.relation} {relation}",
        f"articles {relation} {word.tag} {word.has_article} {head.has_article} {opener is head}",
        f"previous tag {before.tag} {word.tag}",
        f"opener {opener.form if opener.tag not in ('NOUN', 'ADJ', 'X') else opener.tag} {relation}",
        f"inna {relation} {bool(inna_of(word))}",
    ]


def extended_agreement_features(word: Word, agreed: str, previous: str) -> list[str]:
    """Ours. `previous` is the case predicted for the word before, if that is known yet."""
    source = agrees_with(word) or _NOTHING
    is_next = word.start.previous is source
    return [
        f"agreed {agreed}",
        f"agreed+label {agreed} {word.label} {word.tag} {source.tag}",
        f"agreed+articles {agreed} {word.tag} {word.has_article} {source.has_article} {is_next}",
        f"agreed+ending {agreed} {_ending(word)}",
        f"agreed+source's ending {agreed} {_ending(source)}",
        f"agreed+previous {agreed} {previous}",
    ]


def _suffixes(word: Word) -> list[str]:
    return [f"last {word.form[-1:]}", f"last two {word.form[-2:]}"]


def _ending(word: Word) -> str:
    """The letters that inflection added to the lemma, where they are ones that can show case."""
    shown = ("ون", "ين", "ان", "ات", "ا", "و", "ي")
    return next((each for each in shown if word.form.endswith(each) and not word.lemma.endswith(each)), "")
