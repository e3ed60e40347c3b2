"""A treebank as written words, each with the features that the analyzer's analyses have."""

import re
from collections.abc import Iterator, Mapping

from smtdiac.morphology.features import ANYTHING, NONE, mask_of
from smtdiac.tagging.conllu import Node, Tree
from smtdiac.tagging.parts_of_speech import written_words
from smtdiac.text.arabic import ARABIC
from smtdiac.text.buckwalter import to_buckwalter

_UNMARKED = str.maketrans("", "", ARABIC.marks)
_CONJUNCTIONS = ("CONJ", "CCONJ")
# The two resources draw the line between nouns, names and adverbs in different places.
_PARTS_OF_SPEECH = {
    **dict.fromkeys(("NOUN", "PROPN"), "noun name"),
    **dict.fromkeys(("VERB", "AUX"), "verb"),
    **dict.fromkeys(("PRON", "DET"), "pronoun"),
    **dict.fromkeys((*_CONJUNCTIONS, "SCONJ", "PART", "INTJ"), "particle"),
    "ADJ": "adjective noun",
    "NUM": "adjective noun",
    "ADV": "particle noun",
    "ADP": "preposition",
}
_OF_VERBS = {
    "gender": ("Gender", {"Masc": "M", "Fem": "F"}),
    "number": ("Number", {"Sing": "S", "Dual": "D", "Plur": "P"}),
    "person": ("Person", {"1": "1", "2": "2", "3": "3"}),
    "voice": ("Voice", {"Act": "active", "Pass": "passive"}),
    "aspect": ("Aspect", {"Perf": "perfect", "Imp": "imperfect"}),
    "mood": ("Mood", {"Ind": "ind", "Sub": "sub", "Jus": "jus", "Imp": NONE}),
}
_CASES = {"Nom": "nom", "Acc": "acc", "Gen": "gen"}
# What joining a word's parts changes in their spelling.
_JOINED = ((r"^([وف]?ل)ال", r"\1ل"), (r"ة(?=.)", "ت"), (r"(?<=ل)ى(?=.)", "ي"), (r"ى(?=.)", "ا"))


def words_with_features(tree: Tree) -> Iterator[tuple[str, int]]:
    tokens = tree.tokens()
    for word, _ in written_words(tree, ARABIC):
        nodes: list[Node] = []
        letters = 0
        for form, more, _ in tokens:
            nodes += more
            letters += len(form.translate(_UNMARKED))
            if letters >= len(word):
                break
        for pattern, replacement in _JOINED if len(nodes) > 1 else ():
            word = re.sub(pattern, replacement, word)
        yield word, _features(nodes)


def _features(nodes: list[Node]) -> int:
    hosts = [index for index, node in enumerate(nodes) if not index or node.upos != "PRON"]
    at = hosts[-1] + (hosts[-1] + 1 < len(nodes) and nodes[hosts[-1]].upos in _CONJUNCTIONS)
    host, before = nodes[at], [node.upos for node in nodes[:at]]
    if host.upos not in _PARTS_OF_SPEECH:
        return ANYTHING
    pos, form = _PARTS_OF_SPEECH[host.upos], to_buckwalter(host.form)
    is_marked = host.form != host.form.translate(_UNMARKED)
    return _inflection(pos, host.feats) | mask_of(
        pos=pos,
        conjunction=any(tag in _CONJUNCTIONS for tag in before),
        particle=any(tag not in _CONJUNCTIONS for tag in before),
        pronoun=at + 1 < len(nodes),
        article="noun" in pos.split() and host.form.translate(_UNMARKED).startswith("ال"),
        nunation=re.search("[FNK]", form) is not None if is_marked else None,
    )


def _inflection(pos: str, feats: Mapping[str, str]) -> int:
    if pos == "verb":
        values = {name: known.get(feats.get(key, "")) for name, (key, known) in _OF_VERBS.items()}
        return mask_of(**values | ({"mood": NONE} if values["aspect"] == "perfect" else {}), case=NONE)
    # The analyzer's gender and number of a noun go by its suffix, and a treebank's by its meaning.
    case = _CASES.get(feats.get("Case", "")) if "noun" in pos.split() else NONE
    return mask_of(gender=None, number=None, person=NONE, voice=NONE, aspect=NONE, mood=NONE, case=case)
