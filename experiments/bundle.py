"""Rebuilds the bundled model. Needs torch; after an interruption, the same command resumes.

python -m experiments.bundle
"""

from experiments.common import CACHE, Argument, data_file, run
from smtdiac.model.model import BUNDLED, Model

MEGABYTES = 59.9
NETWORK_TOKENS = 120_000_000


def main() -> None:
    books, prose = (data_file(f"arabic/train/{name}.txt.bz2") for name in ("classical-books", "modern-prose"))
    clauses = [data_file(f"arabic/train/classical-clauses-{part}.txt.bz2") for part in range(1, 5)]
    news, wikipedia = (data_file(f"arabic/model-labelled/{name}.txt.bz2") for name in ("news", "wikipedia"))
    flags: list[tuple[Argument, ...]] = [
        ("--system", "full", "--size", MEGABYTES, "--network-tokens", NETWORK_TOKENS),
        ("--modern", prose, "--model-labelled", news, "--model-labelled", wikipedia),
        # Only the books have whole paragraphs, and only the news is like what most users bring.
        ("--repeat", books, 2, "--repeat", news, 3),
        ("--dev", data_file("arabic/dev/classical.txt"), "--dev-modern", data_file("arabic/dev/modern.txt")),
        ("--checkpoints", CACHE / "checkpoints", "-o", CACHE / "whole.model"),
    ]
    run("train", books, *clauses, *(flag for group in flags for flag in group))
    Model.load(CACHE / "whole.model").save(BUNDLED, apart=["network"])


if __name__ == "__main__":
    main()
