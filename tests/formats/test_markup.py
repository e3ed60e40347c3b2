import unicodedata
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markers import expand, fatha, remove_marks, rewritten, texts_seen

from smtdiac import InputError
from smtdiac.formats.choice import FormatOptions

SAMPLES = {
    "html": """<!DOCTYPE html>
<title>⟦عنوان⟧</title><!-- تعليق <p>
لا --><STYLE>p::after { content: "لا" }</STYLE>
<script type="x">if (a<b) say("<p>لا</p>")
</script><?php echo "لا" ?>
<p title="لا > لا"
   alt='لا' class=لا>⟦كتب⟧ <b>⟦ال⟧</b>⟦ولد⟧&nbsp;&amp; 1 < 2 ⟦درسه⟧<br>⟦نعم⟧""",
    "xml": """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE كتاب [ <!ENTITY اسم "لا > لا">
]>
<كتاب نوع="لا">⟦قال⟧ &اسم; <![CDATA[⟦نعم & بلى⟧]]><فارغ/><script/>⟦ثم⟧</كتاب>
""",
    "srt": "1\r\n00:00:01,000 --> 00:00:02,000\r\n"
    '{\\an8}<font face="لا">⟦كتب⟧</font>\r\n⟦الولد⟧\r\n\r\n⟦نعم⟧',
    "vtt": "WEBVTT لا\n\nNOTE لا\nلا\n\nلا\n00:01.000 --> 00:02.000 region:لا\n<v لا>⟦كتب⟧&lrm;\n\nلا\n",
    "ass": "[Script Info]\nTitle: لا\n[Events]\nFormat: Start, End, Style, Text\n"
    "Comment: 0,1,لا,لا\nDialogue: 0,1,لا,{\\fnلا}⟦كتب, ⟧\\N⟦الولد⟧\n",
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_only_text_content_is_marked(kind):
    source, expected = expand(SAMPLES[kind])
    assert rewritten(source, kind) == expected
    assert rewritten(expected, kind, marker=remove_marks) == source


@pytest.mark.parametrize(
    ("kind", "source", "texts"),
    [
        ("html", "<p>في\n  <b>ال</b>بيت و<a href=x>الحقل</a></p><p>ثم</p>", ["في البيت والحقل", "ثم"]),
        ("html", "<a>أول</a><a>ثان</a><td>ثالث<td>رابع", ["أول", "ثان", "ثالث", "رابع"]),
        ("html", "<pre>أول\nثان</pre>", ["أول\nثان"]),
        ("xml", "<r><t>في <place>مصر</place> نهر</t><t>أول</t></r>", ["في مصر نهر", "أول"]),
        ("xml", "<r><title>أول</title><body>ثان</body></r>", ["أول", "ثان"]),
        ("xml", "<s><w>في</w><w>مصر</w></s>", ["في مصر"]),
        ("vtt", "00:01.000 --> 00:02.000\nفي\n<i>البيت</i>\n", ["في البيت"]),
        ("ass", "Dialogue: 0,0,0,S,,0,0,0,,في\\N{\\i1}البيت", ["في البيت"]),
    ],
)
def test_the_marker_sees_sentences_as_a_reader_does(kind, source, texts):
    assert texts_seen(source, kind) == texts


def test_letters_written_as_references_get_such_marks():
    assert (
        rewritten("<p>&#1603;&#x62A;&#1576;&#1615;", "html")
        == "<p>&#1603;&#1614;&#x62A;&#x64E;&#1576;&#1615;"
    )


def test_removing_marks_never_turns_text_into_markup():
    source = "<r><\u064eb> &\u064elt; <![CDATA[]]\u064e> ب]]></r>"
    assert rewritten(source.replace("ب", "بَ"), "xml", marker=remove_marks) == source


def test_respelled_and_composed_letters_stay_in_their_tags():
    def marker(texts):
        return [unicodedata.normalize("NFC", text).replace("الى", "إِلَى") for text in texts]

    source = "سا\u0654ل <b>ا</b>لى <i>هنا</i>"
    assert rewritten(source, "html", marker=marker) == "سأل <b>إِ</b>لَى <i>هنا</i>"


@pytest.mark.parametrize(
    ("kind", "template"),
    [
        ("xml", "<?xml version='1.0' encoding='{}'?><a encoding='latin1'/>"),
        ("html", "<META CHARSET={}><meta name=x content='charset=latin1'>"),
        ("html", '<meta content="text/html; charset={}" http-equiv="Content-Type">'),
    ],
)
def test_a_declared_encoding_becomes_true(kind, template):
    assert rewritten(template.format("windows-1256"), kind) == template.format("UTF-8")


CONTENT = st.recursive(
    st.sampled_from(["كتب", "ب", " ", "\n", "&lt;", "&#1603;", "<!--لا-->", "<![CDATA[<ب]]>", "<x/>"]),
    lambda inner: st.builds(
        lambda tag, items: f'<{tag} a="لا>">{"".join(items)}</{tag}>', st.sampled_from("bpق"), st.lists(inner)
    ),
    max_leaves=12,
)


@given(st.lists(CONTENT, max_size=4))
def test_an_xml_parser_finds_the_same_tree_with_marked_text(items):
    source = f"<r>{''.join(items)}</r>"
    expected = ElementTree.fromstring(source)
    for element in expected.iter():
        element.text, element.tail = fatha(element.text or ""), fatha(element.tail or "")
    assert ElementTree.tostring(ElementTree.fromstring(rewritten(source, "xml"))) == ElementTree.tostring(
        expected
    )


@pytest.mark.parametrize("opening", ["<!-- ", "<script>", '<a href="'])
def test_markup_that_swallows_the_rest_is_reported(opening):
    with pytest.raises(InputError, match=r"line 2: .*never closed"):
        rewritten(f"<p>نعم\n{opening}\n<p>نص</p>\n", "html")


def test_names_choose_the_format_and_a_field_overrules_only_plain_names():
    def kinds(paths, **options):
        return [each.kind for each in FormatOptions(**options).formats(paths)]

    assert kinds(["a.HTML.gz", "b.srt", "c.md", "-"]) == ["html", "srt", "text", "text"]
    assert kinds(["part-0", "a.html"], fields=("t",)) == ["jsonl", "html"]
    assert kinds(["a.jsonl", "README.txt"], fields=("t",)) == ["jsonl", "text"]
    assert kinds(["a.html"], kind="text") == ["text"]
    with pytest.raises(InputError, match="--field is for jsonl and json files, and the input is csv"):
        kinds(["a.csv"], fields=("t",))
