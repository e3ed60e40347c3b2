"""The optimizers and the checkpoints of both networks. Needs torch."""

import contextlib
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from smtdiac._arrays import Array
from smtdiac.errors import InputError
from smtdiac.text.files import atomic_output

_WARM_UP_STEPS = 60
_DECAY_SHARE = 0.4


@contextlib.contextmanager
def without_denormals() -> Iterator[None]:
    """Tiny gradients would slow the processor down many times over."""
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)


def learning_rate_scale(step: int, steps: int) -> float:
    """Flat, then falling to zero: a run that is still on the flat part can be resumed with more steps."""
    return min(1.0, (step + 1) / _WARM_UP_STEPS, (steps - step) / (_DECAY_SHARE * steps))


class SummedEmbeddings:
    """Sums of rows of a large table, trained by AdaGrad with one rate a row, touching only the rows used."""

    def __init__(self, rows: int, width: int, rate: float) -> None:
        self.table = 0.02 * torch.randn(rows, width)
        self.squares = torch.full((rows,), 1e-3)
        self.rate = rate
        self._used: list[tuple[Tensor, Tensor]] = []

    def __call__(self, rows: Array) -> Tensor:
        flat = torch.from_numpy(rows.reshape(-1, rows.shape[-1])).long()
        sums = torch.nn.functional.embedding_bag(flat, self.table, mode="sum")
        if torch.is_grad_enabled():
            self._used.append((flat, sums.requires_grad_()))
        return sums.reshape(*rows.shape[:-1], -1)

    def step(self, scale: float) -> None:
        """The loss must be a sum over tokens, not a mean."""
        flat = torch.cat([rows for rows, _ in self._used])
        gradients = torch.cat([sums.grad for _, sums in self._used if sums.grad is not None])
        self._used.clear()
        packed = np.sort(flat.numpy().ravel() << 32 | np.arange(flat.numel()) // flat.shape[1])
        rows, tokens = torch.from_numpy(packed >> 32), torch.from_numpy(packed & 0xFFFFFFFF)
        rows, counts = torch.unique_consecutive(rows, return_counts=True)
        summed = torch.nn.functional.embedding_bag(tokens, gradients, counts.cumsum(0) - counts, mode="sum")
        squares = self.squares[rows] + summed.square().mean(1)
        self.squares[rows] = squares
        self.table.index_add_(0, rows, summed.mul_((-self.rate * scale * squares.rsqrt())[:, None]))


class DenseOptimizer:
    """Muon (momentum, made orthogonal) for hidden matrices, and RMSProp with momentum for the rest."""

    def __init__(self, named: Iterable[tuple[str, Tensor]], rate: float, decay: float) -> None:
        self.parameters = dict(named)
        self.momenta = {name: torch.zeros_like(value) for name, value in self.parameters.items()}
        self.squares = {name: torch.zeros_like(value) for name, value in self.parameters.items()}
        self.rate, self.decay = rate, decay

    @torch.no_grad()
    def step(self, scale: float) -> None:
        torch.nn.utils.clip_grad_norm_(self.parameters.values(), 1.0)
        for name, value in self.parameters.items():
            gradient, value.grad = value.grad, None
            if gradient is None:
                continue
            direction = gradient.lerp(self.momenta[name].lerp_(gradient, 0.07), 0.93)
            if value.ndim == 2 and min(value.shape) >= 32 and not name.startswith("output"):
                direction = _orthogonal(direction) * (0.2 * max(value.shape) ** 0.5)
            else:
                direction /= self.squares[name].lerp_(gradient.square(), 0.02).sqrt() + 1e-12
            value.mul_(1 - self.rate * scale * self.decay).sub_(direction, alpha=self.rate * scale)


def _orthogonal(matrix: Tensor) -> Tensor:
    """Newton-Schulz steps that bring every singular value near one."""
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonal(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-20)
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = torch.addmm(
            matrix, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), matrix, beta=3.4445
        )
    return matrix


class Checkpoint:
    """The state of a training run in a file of plain arrays. `run` tells it from other runs."""

    def __init__(
        self, path: Path | None, run: str, embeddings: SummedEmbeddings, dense: DenseOptimizer
    ) -> None:
        self.path, self.run = path, f"1:{run}"
        self.state = {"embeddings": embeddings.table, "embeddings.squares": embeddings.squares}
        for name, value in dense.parameters.items():
            self.state |= {
                name: value,
                f"{name}.momentum": dense.momenta[name],
                f"{name}.squares": dense.squares[name],
            }

    def restore(self) -> int:
        """Returns the number of steps already done."""
        if self.path is None or not self.path.exists():
            return 0
        try:
            with np.load(self.path, allow_pickle=False) as saved, torch.no_grad():
                if str(saved["run"]) != self.run:
                    raise InputError("it was made from other text or with other settings")
                for name, value in self.state.items():
                    value.copy_(torch.from_numpy(saved[name]))
                return int(saved["step"])
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(
                f"{self.path}: cannot resume from it ({error}). Delete it to start afresh"
            ) from error

    def save(self, step: int) -> None:
        if self.path is not None:
            arrays = {name: value.detach().numpy() for name, value in self.state.items()}
            with atomic_output(self.path) as file:
                np.savez(file, allow_pickle=False, run=self.run, step=step, **arrays)
