"""Reruns Table 3 of Nelken and Shieber 2005: python -m experiments.nelken_shieber

The paper's figures stand in brackets. docs/other-systems.md has the results.
"""

from experiments.common import RATES, print_table
from experiments.other_systems import beside, read_setup

COLUMNS = ("wer_no_ending", "der_no_ending", "wer", "der")
ROWS = (
    ("Baseline", "unigram", (15.48, 17.33, 30.39, 24.03)),
    ("3-gram word", "wfst --no-clitics --no-letter-model", (14.64, 16.9, 28.42, 23.34)),
    ("+ clitics", "wfst --no-letter-model", (8.49, 9.32, 24.22, 15.36)),
    ("+ 4-gram letter", "wfst", (7.33, 6.35, 23.61, 12.79)),
)


def main() -> None:
    setup = read_setup("nelken_shieber", __doc__)
    rows = (
        [name, *beside(setup.rates("--system", *flags.split()), COLUMNS, published)]
        for name, flags, published in ROWS
    )
    print_table(["Model", *map(RATES.__getitem__, COLUMNS)], rows)


if __name__ == "__main__":
    main()
