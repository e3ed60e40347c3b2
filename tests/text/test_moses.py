from hypothesis import given
from hypothesis import strategies as st
from sacremoses import MosesDetokenizer, MosesTokenizer

from smtdiac.text.moses import escape, escape_field, tokenize, unescape

AWKWARD = st.lists(
    st.sampled_from([*"&|<>'\"[] \t\n\r;#ك", "|||", "&amp;", "&#124;", "&bar;", "&#32;", "lt;"])
).map("".join)


@given(AWKWARD)
def test_escapes_round_trip(text):
    assert unescape(escape(text)) == unescape(escape_field(text).strip()) == text
    assert not set(escape_field(text)) & set("|<>'\"[]\n\r")


@given(AWKWARD)
def test_escapes_are_those_of_moses(text):
    assert escape(text) == MosesTokenizer().escape_xml(text)


def test_older_entities_are_read_as_moses_reads_them():
    text = "&bar; &bra;a&ket; &amp;lt; AT&T &nbsp;"
    assert unescape(text) == MosesDetokenizer().unescape_xml(text) == "| [a] &lt; AT&T &nbsp;"


def test_tokens_keep_their_marks_and_are_not_escaped():
    assert tokenize('قَالَ: "عَلَّمَ"، ثُمَّ') == ["قَالَ", ":", '"', "عَلَّمَ", '"', "،", "ثُمَّ"]
