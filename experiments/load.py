"""A bounded load run against a server that it starts on 127.0.0.1. Linux only: it reads /proc.

    python experiments/load.py

Fails unless every answer is the library's and the server's memory stays flat.
"""

import contextlib
import http.client
import json
import re
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import click

from smtdiac import Diacritizer, strip

SENTENCES = Path(__file__).parents[1] / "tests" / "data" / "train.txt"
LONG_WORDS = 5000
MOST_GROWTH = 0.05  # from the end of the second round, by when the model's pages have been read


class Case(NamedTuple):
    path: str
    body: bytes
    answer: Any


def case(diacritizer: Diacritizer, verb: str, text: str, **options: Any) -> Case:
    answer: dict[str, Any]
    if verb == "diacritize":
        answer = {"text": diacritizer.diacritize(text, **options)}
    else:
        words = diacritizer.analyze(text, **options)
        answer = {"words": [vars(w) | {"alternatives": [a._asdict() for a in w.alternatives]} for w in words]}
    return Case(f"/v1/{verb}", json.dumps({"text": text, **options}, ensure_ascii=False).encode(), answer)


def client(port: int, cases: list[Case]) -> list[float]:
    """The seconds that each request took."""
    seconds = []
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        for path, body, answer in cases:
            start = time.perf_counter()
            connection.request("POST", path, body)
            response = connection.getresponse()
            found = json.loads(response.read())
            seconds.append(time.perf_counter() - start)
            if (response.status, found) != (200, answer):
                raise click.ClickException(f"{path} gave {response.status} and not the library's answer")
    return seconds


def resident_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1000


@click.command(help=__doc__)
@click.option("--model", help="[default: the bundled one]")
@click.option("--clients", type=click.IntRange(2, 100), default=50, show_default=True)
@click.option("--rounds", type=click.IntRange(3, 50), default=6, show_default=True)
@click.option(
    "--requests",
    type=click.IntRange(1, 100),
    default=10,
    show_default=True,
    help="By each client in a round.",
)
@click.option(
    "--seconds", type=click.IntRange(1, 600), default=120, show_default=True, help="No round starts later."
)
def main(model: str | None, clients: int, rounds: int, requests: int, seconds: int) -> None:
    diacritizer = Diacritizer.load(model)
    lines = strip(SENTENCES.read_text(encoding="utf-8")).splitlines()
    short = [case(diacritizer, verb, line) for line in lines for verb in ("diacritize", "analyze")]
    short += [case(diacritizer, "diacritize", line, style="pausal") for line in lines]
    text = "\n".join(lines) + "\n"
    long = case(diacritizer, "diacritize", text * (LONG_WORDS // len(text.split()) + 1))
    # One client sends a long text while the others send sentences.
    plans = [[long]] + [
        [short[(number * requests + step) % len(short)] for step in range(requests)]
        for number in range(clients - 1)
    ]

    command = [
        sys.executable,
        "-m",
        "smtdiac",
        "serve",
        "--port",
        "0",
        *(["--model", model] if model else []),
    ]
    memory = []
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server,
        ThreadPoolExecutor(clients) as pool,
    ):
        try:
            assert server.stderr
            greeting = server.stderr.readline()
            if not (address := re.search(r"127\.0\.0\.1:(\d+)", greeting)):
                raise click.ClickException(f"the server did not start: {greeting}")
            port, deadline = int(address[1]), time.monotonic() + seconds
            client(port, short[:1])  # waits until it is up
            print("round  requests  a second  median ms  99% ms  long ms  server MB")
            for number in range(1, rounds + 1):
                start = time.monotonic()
                if start > deadline:
                    break
                (slow,), *others = pool.map(client, [port] * clients, plans)
                quick = sorted(each for times in others for each in times)
                memory.append(resident_megabytes(server.pid))
                print(
                    f"{number:5}  {len(quick) + 1:8}  {(len(quick) + 1) / (time.monotonic() - start):8.0f}  "
                    f"{1000 * statistics.median(quick):9.0f}  {1000 * quick[len(quick) * 99 // 100]:6.0f}  "
                    f"{1000 * slow:7.0f}  {memory[-1]:9.1f}"
                )
        finally:
            server.terminate()
    if len(memory) < 3:
        raise click.ClickException("too few rounds to judge the memory: raise --seconds")
    if memory[-1] > memory[1] * (1 + MOST_GROWTH):
        raise click.ClickException("the server's memory grew")
    print("No errors, every answer was the library's, and the memory stayed flat.")


if __name__ == "__main__":
    main()
