"""A verdict on each nominal of a treebank, by either system."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smtdiac.case.representation import case_tree
from smtdiac.case.rules import CASES, Ruling, apply_rules
from smtdiac.case.statistical import Classifiers, Example, Shares, cross_validate, likeliest
from smtdiac.case.treebank import Treebank, annotated_case, annotated_sentences
from smtdiac.errors import InputError
from smtdiac.tagging.conllu import Node, Tree


class Verdict(NamedTuple):
    sentence: int  # from 1
    tree: Tree
    node: Node
    relation: str
    ruling: Ruling
    shares: Shares | None  # the classifiers', if they judged

    @property
    def case(self) -> str:
        return likeliest(self.shares) if self.shares else self.ruling.case

    @property
    def annotated(self) -> str | None:
        return annotated_case(self.node)

    def probability(self, case: str) -> float | None:
        return self.shares[CASES.index(case)] if self.shares else None


def by_rules(treebank: Treebank, *, revised: bool = True) -> list[Verdict]:
    examples = _examples(treebank, revised)
    return list(_verdicts(treebank, examples, [None] * len(examples)))


def train(treebanks: Sequence[Treebank], *, revised: bool = True, extended: bool = True) -> Classifiers:
    for treebank in treebanks:
        if not annotated_sentences(treebank.trees):
            raise InputError(
                f"{treebank.name}: no word has Case=Nom, Acc or Gen, so there is nothing to learn"
            )
    return Classifiers([each for bank in treebanks for each in _examples(bank, revised)], extended=extended)


def by_classifiers(treebank: Treebank, classifiers: Classifiers, *, revised: bool = True) -> list[Verdict]:
    examples = _examples(treebank, revised)
    return list(_verdicts(treebank, examples, [classifiers.predict(each.words) for each in examples]))


def by_cross_validation(
    treebank: Treebank, folds: int, *, revised: bool = True, extended: bool = True
) -> list[Verdict]:
    if (count := annotated_sentences(treebank.trees)) < folds:
        raise InputError(
            f"{treebank.name}: {folds} folds need as many sentences with annotated case, and there are "
            f"{count}. Give --train, or --method rules"
        )
    examples = _examples(treebank, revised)
    return list(_verdicts(treebank, examples, cross_validate(examples, folds, extended=extended)))


def _examples(treebank: Treebank, revised: bool) -> list[Example]:
    return [
        Example(case_tree(tree, revised=revised), list(map(annotated_case, tree.nodes)))
        for tree in treebank.trees
    ]


def _verdicts(
    treebank: Treebank, examples: list[Example], predictions: Sequence[list[Shares] | None]
) -> Iterator[Verdict]:
    for number, (tree, example, shares) in enumerate(
        zip(treebank.trees, examples, predictions, strict=True), 1
    ):
        for node, word, ruling in zip(tree.nodes, example.words, apply_rules(example.words), strict=True):
            # Digits and unanalysed words pass case on, but treebanks give them none.
            inflects = word.is_nominal and word.tag != "X" and any(map(str.isalpha, word.form))
            if inflects or annotated_case(node):
                yield Verdict(
                    number, tree, node, word.relation, ruling, shares[node.id - 1] if shares else None
                )
