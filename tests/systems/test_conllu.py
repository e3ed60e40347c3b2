import pytest
from support import SAMPLES, data_file

from smtdiac import InputError
from smtdiac.tagging.conllu import read_conllu


def row(identifier, head="0"):
    return f"{identifier}\tكتب\t_\tVERB\t_\t_\t{head}\troot\t_\t_\n"


def test_all_columns_and_multiword_tokens():
    trees = list(read_conllu(SAMPLES / "tagged.conllu"))
    assert [len(tree.nodes) for tree in trees] == [6, 3, 4]
    verb = trees[0].nodes[1]
    assert (verb.id, verb.form, verb.lemma, verb.upos, verb.xpos) == (2, "كَتَبَ", "كَتَب", "VERB", "V")
    assert (verb.feats, verb.head, verb.deprel) == ({"Aspect": "Perf", "Person": "3"}, 0, "root")
    assert (verb.deps, verb.misc, verb.line) == ("0:root", {}, 4)
    assert [(form, len(nodes), spaced) for form, nodes, spaced in trees[0].tokens()][:3] == [
        ("وكتب", 2, True),
        ("الولد", 1, True),
        ("درس", 1, False),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (row(1) + "2 كتب\n", "line 2: a CoNLL-U word has 10 columns"),
        (row("x"), "line 1: expected an id"),
        (row(1) + row(3), "line 2: expected the id 2"),
        (row(1, "-1"), "line 1: a head is"),
        (row(1) + row(2, "7"), "line 2: the head is word 7"),
        (row(1, "2") + row(2, "1"), "line 1: this word is its own ancestor"),
        (row("1-2") + row(1), "line 1: the range ends"),
        ("# only a comment\n", "no sentences"),
    ],
)
def test_faults_name_file_and_line(tmp_path, text, message):
    (tmp_path / "bad.conllu").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.conllu.*{message}"):
        list(read_conllu(tmp_path / "bad.conllu"))


def test_a_published_treebank():
    assert sum(1 for _ in read_conllu(data_file("arabic/treebanks/pud.conllu.bz2"))) == 1000
