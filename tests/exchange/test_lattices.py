import ast
import itertools
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run

import smtdiac
from smtdiac.exchange.plf import Arc, format_dot, format_plf, parse_plf

EXAMPLES = Path(__file__).parents[2] / "lattices" / "examples"
LINE = "ذهب الولد إلى مكتباتهم 12 x ."


def decoded(model, plf, *flags):
    result = run("lattice", "--decode", "--model", model, *flags, stdin=plf)
    assert result.exit_code == 0, result.output
    return result.stdout.removesuffix("\n")


@settings(max_examples=30)
@given(st.lists(st.lists(st.tuples(st.text("a'\"\\&<>|;,() \nب"), st.floats(0, 1)), min_size=1), max_size=3))
def test_plf_round_trip(nodes):
    lattice = [[Arc(*arc, 1) for arc in arcs] for arcs in nodes]
    line = format_plf(lattice)
    assert parse_plf(line) == lattice and '"' not in line and "\n" not in line
    assert [len(arcs) for arcs in ast.literal_eval(line)] == [len(arcs) for arcs in nodes]


def test_a_label_cannot_leave_its_quotes_in_a_graph():
    assert '[label="\\"];\\\\&amp;\\n0.5"];' in format_dot([[Arc('"];\\&', 0.5, 1)]], 1)


@pytest.mark.parametrize("system", ["word", "char", "both", "crf"])
@pytest.mark.parametrize("level", ["words", "search"])
def test_a_lattice_holds_the_output_and_decodes_to_the_line(trained, system, level):
    if system == "crf":
        pytest.importorskip("pycrfsuite")
    model = trained(system)
    lines = run("lattice", "--model", model, "--level", level, stdin=f"{LINE}\n\n").stdout
    lattice, empty = map(parse_plf, lines.splitlines())
    assert empty == []
    assert all(sum(arc.probability for arc in arcs) == pytest.approx(1, abs=1e-4) for arcs in lattice)
    wanted, reached = smtdiac.Diacritizer.load(model).diacritize(LINE) + " ", {(0, 0)}
    for node, arcs in enumerate(lattice):
        for arc, place in itertools.product(arcs, [place for at, place in reached if at == node]):
            label = arc.label.replace("▁", " ") if level == "search" else arc.label + " "
            if wanted.startswith(label, place):
                reached.add((node + arc.distance, place + len(label)))
    assert (len(lattice), len(wanted)) in reached
    assert smtdiac.strip(decoded(model, lines)) == f"{LINE}\n"


@pytest.mark.parametrize("weight", [0, 1, 10, 100])
def test_the_best_path_equals_brute_force(trained, weight):
    model = trained("word", "--word-phrase", 1)
    steps = [
        {"ذهب": 0.2, "رجع": 0.8},
        {"الولد": 0.3, "البنت": 0.7},
        {"إلى": 0.1, "على": 0.9},
        {"المدرسة": 0.4, "*EPS*": 0.6},
    ]
    diacritizer = smtdiac.Diacritizer.load(model)

    def scored(path):
        best = diacritizer.nbest(" ".join(word for word in path if word != "*EPS*"), 1)[0]
        return best.total + weight * sum(
            math.log(step[word]) for step, word in zip(steps, path, strict=True)
        ), best.text

    plf = format_plf([[Arc(word, probability, 1) for word, probability in step.items()] for step in steps])
    assert decoded(model, plf, "--weight", weight) == max(map(scored, itertools.product(*steps)))[1]


def test_the_examples(tiny_model):
    recognized = decoded(tiny_model, (EXAMPLES / "recognizer.plf").read_text()).splitlines()
    assert recognized[0] == "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ" and "مِنَ السُّوقِ" in recognized[1]
    assert decoded(tiny_model, (EXAMPLES / "marked.plf").read_text(), "--weight", 5) == "كُتِبَ الدَّرْسُ عَلَى اللَّوْحِ"
    assert decoded(tiny_model, (EXAMPLES / "buckwalter.plf").read_text(), "--buckwalter").startswith(
        "qara>a AlT~aAlibu"
    )


def test_empty_steps_and_other_text(tiny_model):
    plf = "((('*EPS*',1,1),),(('3.5',0.1,1),('7',0.9,1)),(('',1,1),),)\n((('*EPS*',1,1),),)"
    assert decoded(tiny_model, plf) == "7\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("كتب", "expected '('"),
        ("((('a',1,1),)", "the end of the line"),
        ("((('a',-0.5,1),),)", "a probability"),
        ("((('a',nan,1),),)", "a probability"),
        ("((('a',1,0),),)", "a distance"),
        ("((('a',1,2),),)", "leads past"),
        ("((('a',1,1),),(),)", "no path"),
        ("(((__import__('os'),1,1),),)", "a word in quotes"),
        ("(" * 10_000, "a word in quotes"),
    ],
)
def test_a_malformed_lattice_is_named(tiny_model, tmp_path, line, message):
    (tmp_path / "bad.plf").write_text(f"()\n{line}\n")
    result = run("lattice", "--decode", tmp_path / "bad.plf", "--model", tiny_model, "-o", tmp_path / "out")
    assert result.exit_code == 1 and "bad.plf, line 2" in result.stderr and message in result.stderr
    assert not (tmp_path / "out").exists()
