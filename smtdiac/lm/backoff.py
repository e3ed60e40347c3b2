"""A back-off n-gram model as arrays: what the estimator gives and an ARPA file holds."""

from typing import NamedTuple

from smtdiac._arrays import Array

NEVER = -99.0  # the log-probability of <s>


class Order(NamedTuple):
    """The n-grams of one order, sorted by context and then word. The first order is the whole vocabulary."""

    context: Array  # the n-gram without its last word, as a row of the order below
    word: Array
    log_probability: Array  # logs are to base 10
    log_backoff: Array


BackoffModel = list[Order]
