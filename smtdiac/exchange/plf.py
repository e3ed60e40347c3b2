"""Lattices in the Python Lattice Format of Moses and cdec, and as Graphviz graphs."""

import math
import re
from typing import NamedTuple

from smtdiac.errors import InputError
from smtdiac.text.moses import escape_field, unescape


class Arc(NamedTuple):
    label: str
    probability: float
    distance: int  # in nodes


Lattice = list[list[Arc]]  # the arcs that leave each node but the last

_TOKEN = re.compile(r"""\s*('(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[(),]|[^\s(),]+)""")


def format_plf(lattice: Lattice) -> str:
    """Labels have Moses' escapes, like the exported tables, so they never hold a quote."""

    def written(arc: Arc) -> str:
        label = escape_field(arc.label).replace("\\", "\\\\")
        return f"('{label}',{arc.probability!r},{arc.distance}),"

    return "(" + "".join(f"({''.join(map(written, arcs))})," for arcs in lattice) + ")"


def format_dot(lattice: Lattice, number: int) -> str:
    lines = [
        f"digraph line{number} {{",
        "  rankdir=LR;",
        "  node [shape=circle];",
        f"  {len(lattice)} [peripheries=2];",
    ]
    for node, arcs in enumerate(lattice):
        for arc in arcs:
            # Graphviz also reads entities in a label.
            label = "".join(filter(str.isprintable, arc.label)).replace("&", "&amp;")
            label = re.sub(r'["\\]', r"\\\g<0>", label)
            lines.append(f'  {node} -> {node + arc.distance} [label="{label}\\n{arc.probability:.3g}"];')
    return "\n".join([*lines, "}"])


def parse_plf(line: str) -> Lattice:
    """Nothing in the line is evaluated. A blank line is an empty lattice."""
    if not line.strip():
        return []
    reader = _Reader(line.rstrip())
    lattice: Lattice = []
    reader.expect("(")
    while reader.opens_item():
        lattice.append([])
        while reader.opens_item():
            lattice[-1].append(reader.arc())
            reader.end_item()
        reader.end_item()
    if reader.token:
        raise reader.error("the end of the line")
    _check(lattice)
    return lattice


class _Reader:
    def __init__(self, line: str) -> None:
        self._line, self._end = line, 0
        self.token = ""
        self._advance()

    def _advance(self) -> str:
        passed, match = self.token, _TOKEN.match(self._line, self._end)
        self.token = match[1] if match else ""
        self._start, self._end = match.span(1) if match else (self._end, self._end)
        return passed

    def error(self, wanted: str) -> InputError:
        found = repr(self.token[:40]) if self.token else "the end of the line"
        return InputError(
            f"expected {wanted} at character {self._start + 1} of the lattice, but found {found}"
        )

    def expect(self, *tokens: str) -> str:
        if self.token not in tokens:
            raise self.error(" or ".join(map(repr, tokens)))
        return self._advance()

    def opens_item(self) -> bool:
        return self.expect("(", ")") == "("

    def end_item(self) -> None:
        if self.token != ")":
            self.expect(",")

    def arc(self) -> Arc:
        if len(self.token) < 2 or self.token[0] not in "'\"" or self.token[-1] != self.token[0]:
            raise self.error("a word in quotes")
        label = unescape(re.sub(r"\\(.)", r"\1", self._advance()[1:-1]))
        self.expect(",")
        try:
            probability = float(self.token)
        except ValueError:
            probability = math.nan
        if not 0 <= probability < math.inf:
            raise self.error("a probability, and not its logarithm,")
        self._advance()
        self.expect(",")
        if not re.fullmatch(r"[1-9][0-9]{0,8}", self.token):
            raise self.error("a distance of 1 or more")
        distance = int(self._advance())
        self.end_item()
        self.expect(")")
        return Arc(label, probability, distance)


def _check(lattice: Lattice) -> None:
    reached = {0}
    for node, arcs in enumerate(lattice):
        for arc in arcs:
            if node + arc.distance > len(lattice):
                raise InputError(
                    f"the edge {arc.label[:40]!r} from node {node} leads past the last, {len(lattice)}"
                )
            if node in reached:
                reached.add(node + arc.distance)
    if len(lattice) not in reached:
        raise InputError("no path leads through the lattice")
