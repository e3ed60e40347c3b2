import numpy as np
import pytest

from smtdiac._arrays import number_distinct, row_hashes, starts_of, threshold_for
from smtdiac._key_table import build_key_table, read_key_table


@pytest.mark.parametrize("size", [0, 1, 5000])
def test_a_key_table_gives_back_what_it_was_given(size):
    random = np.random.default_rng(size)
    keys = np.unique(np.append(random.integers(1 << 47, size=size), np.arange(size)))
    values = random.integers(1 << 16, size=len(keys))
    table, slots = build_key_table(keys, values)
    assert sorted(zip(*read_key_table(table), strict=True)) == sorted(zip(keys, values, slots, strict=True))


@pytest.mark.parametrize("scale", [1, 1 << 56])
def test_numbering_equals_unique(scale):
    keys = np.random.default_rng(0).integers(50, size=999) * scale
    distinct, numbers, places = number_distinct(keys)
    assert distinct.tolist() == sorted(set(keys.tolist())) == keys[places].tolist()
    assert (distinct[numbers] == keys).all()


def test_hashes_tell_order_and_length():
    rows = [[0], [0, 0], [1, 2], [2, 1], [1, 2, 0], [1, 2]]
    hashes = row_hashes(np.concatenate(rows), starts_of(np.array(list(map(len, rows))))).tolist()
    assert len(set(hashes)) == 5
    assert hashes[2] == hashes[5]


def test_a_threshold_keeps_at_most_the_limit():
    values = np.array([5, 1, 3, 3, 9])
    assert [(values > threshold_for(values, limit)).sum() for limit in (0, 1, 2, 3, 4, 5, None)] == [
        0,
        1,
        2,
        2,
        4,
        5,
        5,
    ]
