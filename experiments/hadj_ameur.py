"""Reruns Table 3 of Hadj Ameur et al. 2015: python -m experiments.hadj_ameur

The paper's figures stand in brackets. docs/other-systems.md has the results.
"""

from experiments.common import RATES, print_table
from experiments.other_systems import beside, read_setup

COLUMNS = ("wer", "wer_no_ending", "der", "der_no_ending")
PUBLISHED = {
    ("absolute", 1.0): (11.85, 6.67, 4.63, 3.49),
    ("absolute", 0.5): (11.57, 6.30, 4.34, 3.23),
    ("absolute", 0.1): (11.53, 6.28, 4.30, 3.18),
    ("additive", 1.0): (16.87, 9.49, 8.10, 6.86),
    ("additive", 0.5): (15.75, 9.16, 7.85, 6.83),
    ("additive", 0.1): (15.41, 9.05, 7.77, 6.83),
}


def main() -> None:
    setup = read_setup("hadj_ameur", __doc__)

    def row(smoothing: str, amount: float) -> list[str]:
        rates = setup.rates("--system", "hmm", "--smoothing", smoothing, "--smoothing-amount", amount)
        return [f"{smoothing}, {amount:g}", *beside(rates, COLUMNS, PUBLISHED[smoothing, amount])]

    print_table(["Smoothing", *map(RATES.__getitem__, COLUMNS)], (row(*each) for each in PUBLISHED))


if __name__ == "__main__":
    main()
