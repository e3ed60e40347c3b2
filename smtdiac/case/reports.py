"""Verdicts beside the annotation: how many agree, and which do not."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from smtdiac.case.rules import CASES
from smtdiac.case.verdicts import Verdict

_COLUMNS = "line sentence word form annotated predicted probability relation rule rule_case context"
_CONTEXT_WORDS = 4


def scores(verdicts: Sequence[Verdict]) -> dict[str, Any]:
    """Over the words whose case is annotated. `confusion` is by annotated, then predicted case."""
    confusion = {case: dict.fromkeys(CASES, 0) for case in CASES}
    for verdict in verdicts:
        if verdict.annotated:
            confusion[verdict.annotated][verdict.case] += 1
    total = sum(sum(row.values()) for row in confusion.values())
    right = sum(confusion[case][case] for case in CASES)
    accuracy = 100 * right / total if total else None
    return {"accuracy": accuracy, "right": right, "annotated": total, "confusion": confusion}


def doubts(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """The least probable annotation first. The rules give no probabilities, and keep the file's order."""
    doubted = [each for each in verdicts if each.annotated not in (None, each.case)]
    return sorted(doubted, key=lambda each: each.probability(each.annotated or "") or 0)


def doubts_table(verdicts: Sequence[Verdict]) -> str:
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow(_COLUMNS.split())
    for each in doubts(verdicts):
        node, probability = each.node, each.probability(each.case)
        place = [node.line, _as_text(_sentence_name(each)), node.id, _as_text(node.form)]
        finding = [each.annotated, each.case, "" if probability is None else f"{probability:.3f}"]
        reason = [each.relation, each.ruling.rule, each.ruling.case, _as_text(_context(each))]
        writer.writerow([*place, *finding, *reason])
    return table.getvalue()


def _sentence_name(verdict: Verdict) -> str:
    """Version 1 writes sent_id without the equals sign."""
    named = (re.fullmatch(r"sent_id[\s=]+(.+)", comment) for comment in verdict.tree.comments)
    return next((match[1] for match in named if match), str(verdict.sentence))


def _context(verdict: Verdict) -> str:
    at = verdict.node.id - 1
    near = verdict.tree.nodes[max(0, at - _CONTEXT_WORDS) : at + _CONTEXT_WORDS + 1]
    return " ".join(f"[{node.form}]" if node is verdict.node else node.form for node in near)


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
