"""From Universal Dependencies, where content words are heads, to the paper's trees and relations."""

from itertools import pairwise

from smtdiac.case import numbers, vocabulary
from smtdiac.case.words import Word, blind_words
from smtdiac.tagging.conllu import Tree

_RELATIONS = {
    "obj": "OBJ",
    "iobj": "OBJ",
    "xcomp": "PRD",
    "ccomp": "PRD",
    "csubj": "SBJ",
    "dislocated": "TPC",
    "advmod": "ADV",
    "advcl": "ADV",
    "vocative": "ADV",
    "discourse": "ADV",
    "parataxis": "HLN",
    "dep": "HLN",
    "conj": "CONJ",
}
_CLAUSE_LABELS = ("nsubj", "csubj", "mark", "cop", "aux", "expl", "dislocated")
_FUNCTION_LABELS = ("case", "mark", "cc", "fixed", "advmod")


def case_tree(tree: Tree, *, revised: bool = True) -> list[Word]:
    """The words in their order, with new heads and with `relation` set."""
    words = blind_words(tree)
    for word in words:
        _mark_prepositions_of_clause(word)
    if revised:
        numbers.put_numbers_above_nouns(words)
    else:
        numbers.put_nouns_above_numbers(words)
    for word in words:
        word.relation = _relation(word)
    for step in (_raise_copula, _raise_prepositions, _join_fixed_expression):
        for word in words:
            step(word)
    for word in words:
        _insert_conjunction(word)
    return words


def _mark_prepositions_of_clause(word: Word) -> None:
    """In على أن الأمر سهل the preposition governs the clause, and leaves its predicate alone."""
    opening = [each.id for each in word.labelled("mark", "nsubj", "cop") if each.id < word.id]
    for preposition in word.labelled("case"):
        if opening and preposition.id < opening[-1]:
            preposition.label = "mark"


def _relation(word: Word) -> str:
    head = word.head
    if word.label == "nsubj" and head:
        return _subject_relation(word, head)
    if word.tag != "VERB" and word.label != "amod" and word.labelled("nsubj", "csubj", "cop"):
        return "PRD"
    if head is None:
        return "ROOT"
    if word.tag == "PRON" and word.previous and word.previous.is_inna:
        return "TPC"  # the empty pronoun of أنه
    if word.label in ("conj", "case", "mark") or word.labelled("case"):
        return "CONJ" if word.label == "conj" else "MOD"
    if word.is_nominal and head.is_nominal and (relation := _construct_relation(word, head)):
        return relation
    if word.label == "cc" and word.tag == "CONJ":
        return "CC"
    if word.tag == "PRON" and word.label in ("cc", "expl") and word.form in vocabulary.FREE_PRONOUNS:
        return "TPC"
    if word.label == "nmod" and head.tag == "VERB":
        return "ADV"
    if word.label == "cc" and word.tag in ("NOUN", "ADJ"):
        return "ADV"  # Prague's compound prepositions, such as وفقا ل
    return _RELATIONS.get(word.label, "MOD")


def _subject_relation(word: Word, head: Word) -> str:
    verbs = [each for each in (head, *head.labelled("cop", "aux")) if each.tag == "VERB"]
    return "SBJ" if any(verb.id < word.id for verb in verbs) else "TPC"


def _construct_relation(word: Word, head: Word) -> str | None:
    """IDAFA or TMZ, if the word's phrase completes the nominal that stands just before it."""
    before = word.start.previous
    if head.tag == "NUM" and word.id > head.id and word.label in ("nmod", "nummod"):
        if not (before and before.tag == "NUM") or word.form in vocabulary.TEN:
            return None
        return "TMZ" if numbers.takes_tamyiz(before) and not word.has_article else "IDAFA"
    if before is not head or word.form in vocabulary.NEGATING_NOUNS:
        return None
    if head.form in vocabulary.QUANTIFIERS:
        return "IDAFA"
    if head.tag in ("PRON", "DET") or (head.tag == "X" and word.label == "obj"):
        return None
    if word.label not in ("nmod", "nummod", "obj", "iobj", "compound", "advmod"):
        return None
    if word.tag == "ADJ" and word.label != "nmod":
        return None
    if head.tag == "ADJ" and word.tag == "NOUN" and word.form.endswith("ا") and not word.lemma.endswith("ا"):
        return "TMZ"
    is_name = head.tag == "PROPN" and word.tag == "PROPN"
    return None if head.has_article or is_name else "IDAFA"


def _take_place(word: Word, of: Word, relation: str) -> None:
    """Makes a child the head of its own head, and of the other parts of that one's clause."""
    word.relation, of.relation = of.relation, relation
    word.attach(of.head)
    for child in of.labelled(*_CLAUSE_LABELS) + [each for each in of.labelled("cc") if each.id < word.id]:
        child.attach(word)
    of.attach(word)


def _raise_copula(word: Word) -> None:
    copulas = [
        each
        for each in word.labelled("cop")
        if each.tag == "VERB" or each.is_among(vocabulary.KANA_AND_SISTERS)
    ]
    if copulas and word.label != "cop":
        copulas[0].tag, copulas[0].label = "VERB", word.label
        _take_place(copulas[0], word, "PRD")


def _raise_prepositions(word: Word) -> None:
    prepositions = [each for each in word.labelled("case") if each.id < word.id]
    if not prepositions or word.label == "case":
        return
    chain = {part for each in prepositions for part in (each, *each.labelled("fixed", "case"))}
    first, *rest = sorted((part for part in chain if part.id < word.id), key=lambda part: part.id)
    for part in (first, *rest):
        part.attach(word)
    _take_place(first, word, "POBJ")
    for governor, part in pairwise([first, *rest, word]):
        part.attach(governor)
        part.relation = "POBJ"


def _join_fixed_expression(word: Word) -> None:
    """In بسبب and من دون, a preposition governs the next word wherever the treebank hangs the two."""
    before = word.previous
    if not (before and before.tag == "ADP" and word.is_nominal and word.label in _FUNCTION_LABELS):
        return
    if before.is_inna:
        return
    if word not in _ancestors(before):
        word.attach(before)
    word.relation = "POBJ"


def _insert_conjunction(word: Word) -> None:
    """Version 1 hangs a conjunction on the first conjunct, and version 2 on the next. It goes between."""
    first = word.head
    if word.relation != "CONJ" or first is None:
        return
    candidates = [*first.children, *word.children]
    start = word.start
    for conjunction in candidates:
        if conjunction.relation == "CC" and conjunction in (start, start.previous):
            conjunction.attach(first)
            word.attach(conjunction)
            return


def _ancestors(word: Word) -> list[Word]:
    found = []
    while word.head:
        word = word.head
        found.append(word)
    return found
