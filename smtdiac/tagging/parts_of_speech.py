"""Training a part-of-speech tagger for written words on a treebank, which splits their clitics off."""

import logging
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from smtdiac._arrays import Arrays, starts_of
from smtdiac.errors import InputError
from smtdiac.tagging.conllu import Tree, read_conllu
from smtdiac.tagging.crf_attributes import BareText, token_attributes
from smtdiac.tagging.crf_training import Method, train_crf
from smtdiac.text.files import display_name
from smtdiac.text.script import Script
from smtdiac.text.segment import segment

_PROCLITICS = frozenset("وفبلكس")
_PRONOUN_SUFFIXES = frozenset(("ه", "ها", "هم", "هما", "هن", "ك", "كم", "كما", "كن", "ي", "ني", "نا"))
_MOST_TAGS = 255
_METHOD = Method("ap", passes=10)
_log = logging.getLogger(__name__)


def train_tagger(paths: Sequence[str | Path], script: Script, encoding: str | None = None) -> Arrays:
    sentences = [list(written_words(tree, script)) for path in paths for tree in read_conllu(path, encoding)]
    pieces = [piece for sentence in sentences for piece in sentence]
    names, tags = np.unique([tag for _, tag in pieces], return_inverse=True)
    # One piece to a line tells which piece, and so which tag and sentence, each of our tokens is from.
    found = segment("\n".join(form for form, _ in pieces), script)
    owners = np.searchsorted(np.flatnonzero(found.codes == ord("\n")), found.offsets[found.token_starts[:-1]])
    shown = ", ".join(map(display_name, paths))
    if not found.is_word().any():
        raise InputError(f"{shown}: the treebank has no words in this script")
    if not 1 < len(names) <= _MOST_TAGS:
        raise InputError(f"{shown}: a treebank needs 2 to {_MOST_TAGS} different tags, but has {len(names)}")

    starts = np.unique(np.searchsorted(owners, starts_of(np.array(list(map(len, sentences))))))
    _log.info("training a tagger on %s words with %d tags", f"{len(owners):,}", len(names))
    attributes = token_attributes(BareText(found.symbols, found.token_starts, starts))
    return train_crf(attributes, tags[owners], len(names), np.stack((starts[:-1], starts[1:]), 1), _METHOD)


def written_words(tree: Tree, script: Script) -> Iterator[tuple[str, str]]:
    """Bare words with their clitics joined again, each with the tag of its longest part."""
    unmarked = str.maketrans("", "", script.marks)
    tokens = [(form.translate(unmarked), nodes, spaced) for form, nodes, spaced in tree.tokens()]
    # Older treebanks do not record where the spaces were.
    has_spacing = bool(tree.multiword_tokens) or not all(spaced for _, _, spaced in tokens)
    word, parts = "", []
    for index, (form, nodes, spaced) in enumerate(tokens):
        word += form
        parts += [
            (len(node.form.translate(unmarked)), node.xpos if node.upos == "_" else node.upos)
            for node in nodes
        ]
        following, next_nodes, _ = tokens[index + 1] if index + 1 < len(tokens) else ("", nodes, True)
        if not has_spacing:
            is_suffix = following in _PRONOUN_SUFFIXES and next_nodes[0].upos == "PRON"
            spaced = not (is_suffix or (form in _PROCLITICS and nodes[0].upos != "X"))
        if spaced or not (form.isalpha() and following.isalpha()):
            yield word, max(parts, key=lambda part: part[0])[1]
            word, parts = "", []
