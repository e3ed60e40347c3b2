import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markers import expand, fatha, remove_marks, rewritten

from smtdiac import InputError


@pytest.mark.parametrize(
    ("template", "fields"),
    [
        ('\ufeff{ "n":1.50e0 ,"text" :"⟦كتب\\n\\"درس\\" \\/⟧","كلمة":"كتب"}\r\n\n{"text":"⟦نعم⟧"}', ["text"]),
        ('{"a":{"text":"لا"},"x":"\\"text\\":\\"لا\\"","text":"⟦نعم⟧"}\n', ["text"]),
        ('{"a":{"b":"⟦نعم⟧","c":"لا"},"b":"لا"}\n{"a.b":"⟦نعم⟧"}\n', ["a.b"]),
        ('{"m":[{"role":"لا","say":"⟦نعم⟧"},{"say":["⟦بلى⟧",3]}]}\n', ["m.say"]),
        ('{"m":["لا","⟦نعم⟧"],"t":"⟦بلى⟧"}\n', ["m.1", "t"]),
        ('{"text":null}\n{"other":"لا"}\n{"text":"⟦نعم\u2028⟧\\ud83d"}\n', ["text"]),
        ('{"مفتاح":["⟦نعم⟧",{"آخر":"⟦بلى⟧"}]}\n', []),
        ("", ["text"]),
    ],
)
def test_only_the_field_changes(template, fields):
    source, expected = expand(template)
    assert rewritten(source, "jsonl", *fields) == expected
    assert rewritten(source, "json", *fields) == expected


def test_a_document_may_span_lines():
    source, expected = expand('[\n {"text": "⟦نعم⟧",\n  "id": "لا"},\n {"text": "⟦بلى⟧"}\n]\n')
    assert rewritten(source, "json", "text") == expected


@pytest.mark.parametrize(
    ("bare", "marked"),
    [
        (r"\u0643\u062a", r"\u0643\u064e\u062a\u064e"),
        (r"\u0643\u062A", r"\u0643\u064E\u062A\u064E"),
        (r"\u0643\/\ud83d\ude00\u0041", r"\u0643\u064e\/\ud83d\ude00\u0041"),
        (r"ك\u003c\u062a", r"كَ\u003c\u062a\u064e"),
    ],
)
def test_marks_are_escaped_as_their_letters_are(bare, marked):
    assert rewritten(f'{{"t":"{bare}"}}', "jsonl", "t") == f'{{"t":"{marked}"}}'
    assert rewritten(f'{{"t":"{marked}"}}', "jsonl", "t", marker=remove_marks) == f'{{"t":"{bare}"}}'


@given(st.lists(st.tuples(st.sampled_from('كتبُّ a"\\/\n😀'), st.booleans())))
def test_any_spelling_parses_to_the_marked_value(characters):
    spelled = "".join(json.dumps(each, ensure_ascii=escaped)[1:-1] for each, escaped in characters)
    source = f'{{"t": "\\/{spelled}"}}'
    value = json.loads(source)["t"]
    assert json.loads(rewritten(source, "jsonl", "t")) == {"t": fatha(value)}
    assert json.loads(rewritten(source, "jsonl", "t", marker=remove_marks)) == {"t": remove_marks([value])[0]}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('{"text":"a"}\n{"text":"b"\n', "sample, line 2: not valid JSON Lines"),
        ('{"text":"a",}\n', "line 1: not valid"),
        ("كلام\n", "line 1: not valid"),
        ("[" * 100_000, "nested too deeply"),
        ('{"body":"a","id":1}\n', "no record has text in the field 'text'. The keys are: 'body', 'id'"),
    ],
    ids=range(5),
)
def test_bad_records_are_named(source, message):
    with pytest.raises(InputError, match=message):
        rewritten(source, "jsonl", "text")
