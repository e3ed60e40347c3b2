"""A CoNLL-U file, kept as it was read so that it can be written again with only Case changed."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from smtdiac.case.rules import CASES
from smtdiac.errors import InputError
from smtdiac.tagging.conllu import Node, Tree, read_conllu
from smtdiac.text.files import display_name, read_chunks, split_lines

_FEATS = 5  # the column


@dataclass(frozen=True)
class Treebank:
    name: str
    lines: list[str]  # with their ends
    trees: list[Tree]

    @property
    def nodes(self) -> Iterator[Node]:
        return (node for tree in self.trees for node in tree.nodes)

    def with_cases(self, cases: dict[int, str]) -> Iterator[str]:
        """The file's lines. `cases` gives the new Case for some of them, by line number."""
        for number, line in enumerate(self.lines, 1):
            yield _with_case(line, cases[number]) if number in cases else line


def read_treebank(path: str | Path, encoding: str | None = None) -> Treebank:
    name, text = display_name(path), "".join(read_chunks(path, encoding))
    is_rereadable = str(path) != "-" and Path(path).is_file()
    trees = list(read_conllu(path, encoding)) if is_rereadable else _parse_copy(text, name)
    treebank = Treebank(name, split_lines(text), trees)
    for node in treebank.nodes:
        if node.head is None or "_" in (node.deprel, node.upos):
            raise InputError(
                f"{name}, line {node.line}: this word lacks its UPOS, HEAD or DEPREL. "
                "Case needs tagged and parsed sentences"
            )
    if not any(re.search("[\u0621-\u064a\ufe80-\ufefc]", node.form) for node in treebank.nodes):
        raise InputError(f"{name}: no word in the FORM column is in Arabic letters")
    return treebank


def annotated_case(node: Node) -> str | None:
    case = node.feats.get("Case")
    return case if case in CASES else None


def annotated_sentences(trees: Sequence[Tree]) -> int:
    return sum(any(map(annotated_case, tree.nodes)) for tree in trees)


def _parse_copy(text: str, name: str) -> list[Tree]:
    """A pipe can be read only once."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "piped.conllu")
        copy.write_bytes(text.encode())
        try:
            return list(read_conllu(copy, "utf-8"))
        except InputError as error:
            raise InputError(str(error).replace(display_name(copy), name, 1)) from None


def _with_case(line: str, case: str) -> str:
    columns = line.split("\t")
    features = [] if columns[_FEATS] in ("_", "") else columns[_FEATS].split("|")
    names = [feature.partition("=")[0] for feature in features]
    if "Case" in names:
        features[names.index("Case")] = f"Case={case}"
    else:
        # The format orders features by name, whatever their letter case.
        place = next((at for at, name in enumerate(names) if name.lower() > "case"), len(names))
        features.insert(place, f"Case={case}")
    columns[_FEATS] = "|".join(features)
    return "\t".join(columns)
