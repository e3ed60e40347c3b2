"""Minimising a smooth function of a few variables (Nocedal 1980)."""

from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def local_minimum(cost: Callable[[Floats], tuple[float, Floats]], point: Floats, steps: int = 60) -> Floats:
    """A local minimum of a smooth function, by L-BFGS with a backtracking line search."""
    value, gradient = cost(point)
    history: deque[tuple[Floats, Floats]] = deque(maxlen=20)
    for _ in range(steps):
        step = -_newton_step(gradient, history)
        for _ in range(20):
            new_value, new_gradient = cost(point + step)
            if new_value <= value + 1e-4 * (gradient @ step):
                break
            step = step / 2
        else:
            break
        if step @ (new_gradient - gradient) > 0:
            history.append((step, new_gradient - gradient))
        gain = value - new_value
        point, value, gradient = point + step, new_value, new_gradient
        if gain <= 1e-7 * abs(value):
            break
    return point


def _newton_step(gradient: Floats, history: deque[tuple[Floats, Floats]]) -> Floats:
    """The gradient times the inverse curvature that past (step, change of gradient) pairs imply."""
    if not history:
        return gradient / (float(np.linalg.norm(gradient)) or 1.0)
    result, shares = gradient.copy(), []
    for step, change in reversed(history):
        shares.append(step @ result / (step @ change))
        result -= shares[-1] * change
    step, change = history[-1]
    result *= step @ change / (change @ change)
    for (step, change), share in zip(history, reversed(shares), strict=True):
        result += (share - change @ result / (step @ change)) * step
    return result
