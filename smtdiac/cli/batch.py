"""smtdiac batch"""

import sys
import time
from pathlib import Path
from typing import Any

import click

from smtdiac.batch.folder import FolderRun, Summary
from smtdiac.batch.marking import Marking
from smtdiac.batch.packing import PackedMarking
from smtdiac.batch.workers import Workers, local_workers
from smtdiac.cli import _options
from smtdiac.cli._running import byte_progress, unwinding_on_terminate
from smtdiac.formats.choice import FormatOptions


@click.command()
@click.argument("in_dir")
@click.option("-o", "--output", "out_dir", metavar="OUT_DIR", required=True, help="The folder to write.")
@click.option("--scheduler", metavar="ADDRESS", help="Mark on the workers of this Dask scheduler.")
@_options.marking_options
@_options.jobs_option(default=0)
@_options.format_options
def command(
    in_dir: str,
    out_dir: str,
    scheduler: str | None,
    model: str | None,
    options: dict[str, Any],
    jobs: int,
    formats: FormatOptions,
) -> None:
    """Mark every file under a folder, into a folder of the same shape.

    A file that cannot be marked is reported, the rest go on, and the exit status is 1. Run the same command
    again to resume: a file is redone only if it, the model or an option has changed.

    \b
    Examples:
      smtdiac batch books -o books-marked
      smtdiac batch crawl -o crawl-marked --field text --domain modern
      smtdiac batch crawl -o crawl-marked --field text --scheduler tcp://127.0.0.1:8786
    """
    # An unset shell variable must not stand for the current folder, or for no cluster.
    if "" in (in_dir, out_dir, scheduler):
        raise click.UsageError("IN_DIR, OUT_DIR and --scheduler must not be empty")
    started = time.monotonic()
    marking = Marking(model, options)
    marking.check()
    run = FolderRun(Path(in_dir), Path(out_dir), formats, marking.signature())
    _options.refuse_buckwalter_in_tags(options, run.formats.values())
    workers = _cluster(marking, scheduler) if scheduler else local_workers(marking, jobs)
    with unwinding_on_terminate(), byte_progress("Marking", run.total_bytes) as advance:
        summary = run.run(workers, advance, lambda message: _say(f"Error: {message}"))
    _say(_describe(summary, time.monotonic() - started))
    if summary.failed:
        sys.exit(1)


def _cluster(marking: Marking, scheduler: str) -> Workers:
    from smtdiac.batch.cluster import Cluster

    return Cluster(PackedMarking(marking), scheduler, _say)


def _say(message: str) -> None:
    click.echo(("\r\x1b[K" if sys.stderr.isatty() else "") + message, err=True)  # over the progress bar


def _describe(summary: Summary, seconds: float) -> str:
    hidden = f", {summary.hidden:,} hidden left out" if summary.hidden else ""
    return (
        f"{summary.marked:,} marked ({summary.marked_bytes / 1e6:,.1f} MB), "
        f"{summary.up_to_date:,} up to date, {summary.failed:,} failed{hidden}, in {seconds:,.1f} s"
    )
