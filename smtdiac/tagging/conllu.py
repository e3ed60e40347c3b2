"""Reading treebanks in the CoNLL-U format of Universal Dependencies, versions 1 and 2."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from smtdiac.errors import InputError
from smtdiac.text.files import display_name, read_lines

_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")


@dataclass(frozen=True)
class Node:
    """A syntactic word. A column that the file leaves open is "_", or empty if it is a dictionary."""

    id: int  # from 1
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: dict[str, str]
    head: int | None  # 0 is the root, and None an unparsed word
    deprel: str
    deps: str
    misc: dict[str, str]
    line: int


@dataclass(frozen=True)
class MultiwordToken:
    """One written token for the words `first` to `last`."""

    first: int
    last: int
    form: str
    misc: dict[str, str]
    line: int


@dataclass
class Tree:
    """A sentence. `nodes[i]` has the id i + 1. The empty nodes of enhanced graphs are left out."""

    comments: list[str] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    multiword_tokens: list[MultiwordToken] = field(default_factory=list)

    def tokens(self) -> Iterator[tuple[str, list[Node], bool]]:
        """Each written token, its words, and whether a space follows it."""
        spans = {token.first: token for token in self.multiword_tokens}
        done = 0
        while done < len(self.nodes):
            span = spans.get(done + 1)
            token = span or self.nodes[done]
            last = span.last if span else done + 1
            yield token.form, self.nodes[done:last], token.misc.get("SpaceAfter") != "No"
            done = last


class _Fault(Exception):
    """Its arguments are the line and the cause."""


def read_conllu(path: str | Path, encoding: str | None = None) -> Iterator[Tree]:
    tree, is_empty = Tree(), True
    try:
        for number, line in enumerate(itertools.chain(read_lines(path, encoding), [""]), 1):
            if line.startswith("#"):
                tree.comments.append(line[1:].strip())
            elif line.strip():
                _add_row(tree, line.split("\t"), number)
            elif tree.nodes or tree.multiword_tokens:
                _check(tree)
                yield tree
                tree, is_empty = Tree(), False
    except _Fault as fault:
        raise InputError(f"{display_name(path)}, line {fault.args[0]}: {fault.args[1]}") from None
    if is_empty:
        raise InputError(f"{display_name(path)}: there are no sentences in this treebank")


def _add_row(tree: Tree, columns: list[str], line: int) -> None:
    if len(columns) != 10:
        raise _Fault(line, f"a CoNLL-U word has 10 columns between tabs, but this line has {len(columns)}")
    identifier, form, lemma, upos, xpos, feats, head, deprel, deps, misc = columns
    match = _ID.fullmatch(identifier)
    if not match:
        raise _Fault(line, f"expected an id such as 3, 3-4 or 3.1, but found {identifier[:40]!r}")
    if match[2] == ".":
        return
    first = int(match[1])
    if first != len(tree.nodes) + 1:
        raise _Fault(line, f"expected the id {len(tree.nodes) + 1}, but found {identifier}")
    if match[2]:
        if int(match[3]) < first or (tree.multiword_tokens and tree.multiword_tokens[-1].last >= first):
            raise _Fault(line, f"the range {identifier} runs backwards, or overlaps the one before")
        tree.multiword_tokens.append(MultiwordToken(first, int(match[3]), form, _pairs(misc), line))
        return
    if not re.fullmatch(r"_|[0-9]{1,9}", head):
        raise _Fault(line, f"a head is a word's id, 0 or _, but this one is {head[:40]!r}")
    parent = None if head == "_" else int(head)
    tree.nodes.append(
        Node(first, form, lemma, upos, xpos, _pairs(feats), parent, deprel, deps, _pairs(misc), line)
    )


def _pairs(column: str) -> dict[str, str]:
    return {} if column in ("_", "") else dict(item.partition("=")[::2] for item in column.split("|"))


def _check(tree: Tree) -> None:
    for token in tree.multiword_tokens:
        if token.last > len(tree.nodes):
            raise _Fault(token.line, f"the range ends at word {token.last}, which the sentence lacks")
    heads = {node.id: node.head for node in tree.nodes}
    for node in tree.nodes:
        if node.head and node.head not in heads:
            raise _Fault(node.line, f"the head is word {node.head}, which the sentence lacks")
    rooted: set[int | None] = {0, None}
    for node in tree.nodes:
        path: set[int] = set()
        at: int | None = node.id
        while at is not None and at not in rooted:
            if at in path:
                raise _Fault(tree.nodes[at - 1].line, "this word is its own ancestor")
            path.add(at)
            at = heads[at]
        rooted |= path
