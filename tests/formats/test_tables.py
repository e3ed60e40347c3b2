import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markers import expand, fatha, rewritten

from smtdiac import InputError


@pytest.mark.parametrize(
    ("template", "columns"),
    [
        ('\ufeffid,text,note\r\n1,"⟦قال ""نعم"",\nثم مضى⟧",لا\r\n\r\n2,⟦كتب⟧,"لا"', ["text"]),
        ("sep=;\nرقم;النص\nلا;⟦كتب, درس⟧\n", ["النص"]),
        ("تقرير, أول\n\nid; Text ;note\nلا;⟦كتب⟧;لا\nالمجموع\n", ["text"]),
        ('"id"|"text"\n"لا"| "⟦كتب|درس⟧" \n', ["text"]),
        ("id،text\rلا،⟦كتب⟧\r", ["text"]),
        ('text\n⟦كتب, درس⟧\n"⟦نعم\nبلى⟧"\n', ["text"]),
        ("a,b,c\n⟦نعم⟧,لا,⟦بلى⟧,,\n", ["a", "c"]),
        ("لا\t⟦كتب, درس⟧\nلا\t⟦نعم⟧\n", ["2"]),
        ('text\tnote\n⟦"نعم" قال⟧\tلا\n⟦"بدأ⟧\tلا\n⟦انتهى"⟧\tلا\n⟦"وحده⟧\tلا\n', ["text"]),
        ('a,text\nلا,⟦"قال, "نعم" له"⟧\n', ["text"]),
        ("", ["text"]),
    ],
)
def test_only_the_column_changes(template, columns):
    source, expected = expand(template)
    assert rewritten(source, "csv", *columns) == expected


@given(
    st.lists(st.lists(st.text('كت ",;|\t\n\r', max_size=6), min_size=3, max_size=3), max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_agrees_with_the_csv_module(rows, separator, quoting):
    def written(rows):
        file = io.StringIO()
        csv.writer(file, delimiter=separator, quoting=quoting).writerows([["a", "text", "b"], *rows])
        return file.getvalue()

    assert rewritten(written(rows), "csv", "text") == written([[a, fatha(text), b] for a, text, b in rows])


def test_a_cell_that_gains_the_separator_gains_quotes():
    assert rewritten("a|t\n1|Amn\n", "csv", "t", marker=lambda _: ["|mana"]) == 'a|t\n1|"|mana"\n'


def test_the_separator_can_be_named():
    source, expected = expand("a:t\nلا:⟦نعم⟧\n")
    assert rewritten(source, "csv", "t", separator=":") == expected


@pytest.mark.parametrize(
    ("source", "column", "message"),
    [
        ("id,body\n1,a\n", "text", "no header row has the column 'text'. The file starts with 'id,body'"),
        ("text,text\n", "text", "2 columns are named"),
        ('id,text\n1,a\n2,"b\n3,c\n', "text", "line 3: a quote opens a cell and is never closed"),
        ("id,text\n1,a\n2,b,c\n", "text", "line 3: 3 cells under a header of 2"),
        ("a,b\n", "3", "no row has a column 3"),
    ],
)
def test_bad_tables_are_named(source, column, message):
    with pytest.raises(InputError, match=message):
        rewritten(source, "csv", column)
