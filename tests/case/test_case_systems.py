import random
from dataclasses import replace

import numpy as np
import pytest
from case.trees import SENTENCES, conllu, written
from support import data_file

from smtdiac.case import verdicts
from smtdiac.case.maxent import Maxent
from smtdiac.case.reports import scores
from smtdiac.case.representation import case_tree
from smtdiac.case.rules import CASES, apply_rules
from smtdiac.case.statistical import Classifiers, Example
from smtdiac.case.treebank import read_treebank
from smtdiac.case.words import top_down
from smtdiac.tagging.conllu import Tree


@pytest.fixture
def bank(tmp_path):
    return lambda *sentences: read_treebank(written(tmp_path, conllu(*sentences)))


def shape(treebank, revised=True):
    words = case_tree(treebank.trees[0], revised=revised)
    return [(word.head.id if word.head else 0, word.relation) for word in words]


@pytest.mark.parametrize("name", SENTENCES)
def test_the_rules_give_the_cases_of_the_grammar(bank, name):
    found = verdicts.by_rules(bank(SENTENCES[name]))
    assert [each.case for each in found] == [each.annotated for each in found] != []


def test_each_of_the_six_rules_is_named(bank):
    found = verdicts.by_rules(bank(SENTENCES["verbal"], SENTENCES["headline"], SENTENCES["inna"]))
    assert [each.ruling.rule for each in found] == [5, 1, 3, 3, 6, 2, 3, 1, 4]


def test_the_representations_have_the_shapes_of_the_papers_figure_2(bank):
    treebank = bank(SENTENCES["more than"])
    assert [head for head, _ in shape(treebank, revised=False)] == [0, 4, 2, 5, 1]
    assert shape(treebank) == [(0, "ROOT"), (1, "IDAFA"), (2, "MOD"), (3, "POBJ"), (4, "TMZ")]


def test_the_basic_representation_puts_a_counted_noun_above_its_number(bank):
    assert shape(bank(SENTENCES["number as head"]), revised=False) == [(0, "ROOT"), (3, "MOD"), (1, "SBJ")]


def test_both_versions_of_the_labels_give_one_tree(bank):
    sentence = "منح VERB 0 root; الفائز NOUN 1 {}; كأسا NOUN 1 {}; و {} cc; درعا NOUN 3 conj; ليلا NOUN 1 {}"
    old = shape(bank(sentence.format("nsubjpass", "dobj", "CONJ 3", "nmod")))
    new = shape(bank(sentence.format("nsubj:pass", "obj", "CCONJ 5", "obl")))
    assert old == new == [(0, "ROOT"), (1, "SBJ"), (1, "OBJ"), (3, "CC"), (4, "CONJ"), (1, "ADV")]


@pytest.mark.parametrize("revised", [False, True])
def test_any_tree_stays_a_tree(bank, revised):
    nodes = list(bank(*SENTENCES.values()).nodes)
    chance = random.Random(1)
    for _ in range(500):
        order = chance.sample(range(1, 9), 8)
        heads = {word: chance.choice(order[:at]) if at else 0 for at, word in enumerate(order)}
        tree = Tree(nodes=[replace(chance.choice(nodes), id=at, head=heads[at]) for at in range(1, 9)])
        words = case_tree(tree, revised=revised)
        assert sorted(word.id for word in top_down(words)) == list(range(1, 9))
        assert all(ruling.case in CASES for ruling in apply_rules(words))


def scrambled(treebank, seed, *, answers):
    """With chance in every place that can tell the case. `answers` keeps FEATS' own Case."""
    chance = random.Random(seed)

    def vowelled(text):
        return "".join(
            letter + chance.choice("\u064b\u064c\u064d\u064e\u064f\u0650\u0651") for letter in text
        )

    def scramble(node):
        case = node.feats if answers else chance.choice([{}, *({"Case": each} for each in CASES)])
        return replace(
            node,
            form=vowelled(node.form),
            lemma=vowelled(node.form.removeprefix("ال")),
            xpos=f"N------S{chance.choice('124')}{chance.choice('DIR')}",
            feats=case | {"Definite": chance.choice(["Def", "Ind", "Red"])},
            deps=f"1:obl:{chance.choice(CASES).lower()}",
            misc={"Translit": "kitab" + chance.choice("uai"), "Vform": vowelled(node.form)},
        )

    return replace(treebank, trees=[Tree(nodes=list(map(scramble, each.nodes))) for each in treebank.trees])


@pytest.mark.parametrize("revised", [False, True])
@pytest.mark.parametrize("extended", [False, True])
def test_scrambling_all_that_tells_the_case_changes_no_prediction(bank, revised, extended):
    def predictions(training, test):
        classifiers = verdicts.train([training], revised=revised, extended=extended)
        trees = [case_tree(tree, revised=revised) for tree in test.trees]
        return [(apply_rules(words), classifiers.predict(words)) for words in trees]

    treebank = bank(*SENTENCES.values())
    expected = predictions(treebank, treebank)
    assert (
        predictions(scrambled(treebank, 1, answers=True), scrambled(treebank, 2, answers=False)) == expected
    )


@pytest.mark.parametrize("extended", [False, True])
def test_the_classifiers_learn_a_treebank_that_defies_the_rules(bank, extended):
    swap = {"Nom": "Gen", "Gen": "Acc", "Acc": "Nom", None: None}
    trees = bank(SENTENCES["verbal"], SENTENCES["conjuncts"]).trees
    examples = [
        Example(case_tree(tree), [swap[node.feats.get("Case")] for node in tree.nodes]) for tree in trees
    ]
    unseen = bank("نام VERB 0 root; القط NOUN 1 nsubj; على ADP 4 case; السور NOUN 1 obl; العالي ADJ 4 amod")
    found = verdicts.by_classifiers(unseen, Classifiers(examples * 5, extended=extended))
    assert [each.case for each in found] == ["Gen", "Acc", "Acc"]


def test_cross_validation_hides_a_sentence_from_its_judges(bank):
    treebank = bank(SENTENCES["headline"].replace("Nom", "Acc"), SENTENCES["headline"])
    found = verdicts.by_cross_validation(treebank, 2)
    assert [each.case for each in found] == ["Nom", "Gen", "Acc", "Gen"]
    assert scores(found)["accuracy"] == 50


def test_maxent_with_a_weak_prior_gives_the_relative_frequencies():
    model = Maxent([["a"]] * 10 + [["b"]] * 4, [0] * 6 + [1] * 3 + [2] + [0, 1, 2, 2], 3, variance=1e6)
    assert np.allclose(model.probabilities(["a"]), [0.6, 0.3, 0.1], atol=1e-3)
    assert np.allclose(model.probabilities(["b", "unseen"]), [0.25, 0.25, 0.5], atol=1e-3)


def test_the_rules_fit_a_real_treebank():
    treebank = read_treebank(data_file("arabic/treebanks/padt-dev.conllu.bz2"))
    assert scores(verdicts.by_rules(replace(treebank, trees=treebank.trees[:200])))["accuracy"] > 93
