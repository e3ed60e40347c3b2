"""The paper's six hand-written rules."""

from typing import NamedTuple

from smtdiac.case.vocabulary import RELATIVE_PRONOUNS
from smtdiac.case.words import Word, top_down

CASES = NOM, ACC, GEN = "Nom", "Acc", "Gen"


class Ruling(NamedTuple):
    case: str
    rule: int


def apply_rules(words: list[Word]) -> list[Ruling]:
    """A ruling for every word, though only those of nominals mean anything."""
    rulings: dict[Word, Ruling] = {}
    for word in top_down(words):
        if assigned := _assigned(word):
            rulings[word] = assigned
        elif source := agrees_with(word):
            rulings[word] = Ruling(rulings[source].case, 6)
        else:
            rulings[word] = Ruling(ACC, 1)
    return [rulings[word] for word in words]


def agrees_with(word: Word) -> Word | None:
    """The ancestor whose case the word would copy."""
    head = word.head
    if head is None or word.relation not in ("MOD", "CONJ", "CC") or word.tag == "ADP":
        return None
    if head.tag == "VERB" and head.label == "acl" and word.form in RELATIVE_PRONOUNS:
        return head.head
    return head if head.is_nominal or head.relation == "CC" else None


def inna_of(topic: Word) -> Word | None:
    """The sister of إنّ that governs a topic: one before it that no pronoun has taken for itself."""
    before = topic.start.previous
    if before and before.is_inna:
        return before
    sisters = [each for each in topic.head.children if each.id < topic.id] if topic.head else []
    if any(each.relation == "TPC" for each in sisters):
        return None
    return next((each for each in sisters if each.is_inna), None)


def _assigned(word: Word) -> Ruling | None:
    relation, head = word.relation, word.head
    if relation in ("ROOT", "HLN") and word.tag != "ADP":
        return Ruling(NOM, 2)
    if relation in ("POBJ", "IDAFA"):
        return Ruling(GEN, 3)
    if relation == "PRD" and word.tag != "ADP":
        is_governed = head is not None and (head.tag == "VERB" or word.label == "xcomp")
        if not is_governed or any(child.is_inna or child.relation == "TPC" for child in word.children):
            return Ruling(NOM, 4)
    if relation == "SBJ" or (relation == "TPC" and not inna_of(word)):
        return Ruling(NOM, 5)
    return None
