"""A tree as the case systems may see it: letters, universal tags, heads and labels, and nothing else."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from smtdiac.case import vocabulary
from smtdiac.tagging.conllu import Tree

# Version 1 labels, and subtypes that change what a label means here. Other subtypes are dropped.
_LABELS = {
    "dobj": "obj",
    "nsubjpass": "nsubj",
    "csubjpass": "csubj",
    "auxpass": "aux",
    "mwe": "fixed",
    "name": "flat",
    "foreign": "flat",
    "neg": "advmod",
    "remnant": "orphan",
    "obl": "nmod",  # version 1 has one label for both, and the head's tag tells them apart
    "compound:prt": "aux",
}
_TAGS = {"CCONJ": "CONJ", "SCONJ": "CONJ", "AUX": "VERB"}
_NOMINAL_TAGS = frozenset(("NOUN", "PROPN", "ADJ", "PRON", "DET", "NUM", "X"))


@dataclass(eq=False)
class Word:
    id: int
    form: str
    lemma: str
    tag: str
    label: str  # of Universal Dependencies
    relation: str = ""  # the paper's
    head: "Word | None" = field(default=None, repr=False)
    children: list["Word"] = field(default_factory=list, repr=False)
    previous: "Word | None" = field(default=None, repr=False)  # punctuation is skipped

    def attach(self, head: "Word | None") -> None:
        if self.head:
            self.head.children.remove(self)
        self.head = head
        if head:
            head.children.append(self)
            head.children.sort(key=lambda child: child.id)

    def labelled(self, *labels: str) -> list["Word"]:
        return [child for child in self.children if child.label in labels]

    def is_among(self, words: frozenset[str]) -> bool:
        return self.form in words or self.lemma in words

    @property
    def is_nominal(self) -> bool:
        """Words like بين count: they are nouns, which treebanks tag as prepositions."""
        return self.tag in _NOMINAL_TAGS or (
            self.tag == "ADP" and self.is_among(vocabulary.NOUN_PREPOSITIONS)
        )

    @property
    def is_inna(self) -> bool:
        return self.tag in ("CONJ", "PART", "ADP") and self.form in vocabulary.INNA_AND_SISTERS

    @property
    def has_article(self) -> bool:
        # The lemma tells the article from the first letters of التزام.
        return self.form.startswith("ال") and (
            not self.lemma.startswith("ال") or self.form.startswith("الال") or self.tag != "NOUN"
        )

    @property
    def start(self) -> "Word":
        """The first word of the phrase that this one heads."""
        word = self
        while earlier := [each for each in word.children if each.id < word.id and each.tag != "PUNCT"]:
            word = earlier[0]
        return word


def blind_words(tree: Tree) -> list[Word]:
    """The only way from a treebank to the systems. Vowels, XPOS, FEATS and MISC all tell the case."""
    words = [
        Word(
            node.id,
            bare(node.form),
            bare(node.form).removeprefix("ال") if node.lemma == "_" else bare(node.lemma),
            _TAGS.get(node.upos, node.upos),
            _LABELS.get(node.deprel) or _LABELS.get(main := node.deprel.partition(":")[0], main),
        )
        for node in tree.nodes
    ]
    previous = None
    for word, node in zip(words, tree.nodes, strict=True):
        if node.head:
            word.head = words[node.head - 1]
            word.head.children.append(word)
        word.previous = previous
        previous = previous if word.tag == "PUNCT" else word
    return words


def bare(text: str) -> str:
    composed = unicodedata.normalize("NFKC", text).replace("ٱ", "ا").replace("\u0640", "")
    return "".join(char for char in composed if unicodedata.category(char) not in ("Mn", "Cf")).strip()


def top_down(words: list[Word]) -> Iterator[Word]:
    """Each word after its head."""
    waiting = [word for word in words if word.head is None]
    while waiting:
        word = waiting.pop()
        yield word
        waiting += word.children
