"""Times several things in turns until their times repeat, and prints only the digits that hold."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

# A time holds when a second round comes within this share of the fastest.
AGREEMENT = 0.05
LEAST_ROUNDS, MOST_ROUNDS = 3, 40


@dataclass(frozen=True)
class Figure:
    value: float
    repeated: bool = True

    def __truediv__(self, other: "Figure") -> "Figure":
        return Figure(self.value / other.value, self.repeated and other.repeated)

    def times(self, factor: float) -> "Figure":
        return Figure(self.value * factor, self.repeated)

    def __str__(self) -> str:
        """Two digits, or else one after a tilde."""
        digits = 2 if self.repeated else 1
        rounded = float(f"{self.value:.{digits}g}")
        decimals = max(0, digits - 1 - math.floor(math.log10(rounded or 1)))
        return f"{'' if self.repeated else '~'}{rounded:,.{decimals}f}"


def fastest(times: Sequence[float]) -> Figure:
    best, *others = sorted(times)
    return Figure(best, bool(others) and others[0] <= best * (1 + AGREEMENT))


def race(
    run_round: Callable[[], Sequence[float]], most: int = MOST_ROUNDS, seconds: float = math.inf
) -> list[Figure]:
    """A round times each contestant once, so that all of them meet the machine in the same mood."""
    rounds: list[Sequence[float]] = []
    deadline = time.monotonic() + seconds
    while True:
        rounds.append(run_round())
        figures = [fastest(times) for times in zip(*rounds, strict=True)]
        settled = all(figure.repeated for figure in figures) or time.monotonic() > deadline
        if (settled and len(rounds) >= LEAST_ROUNDS) or len(rounds) == most:
            return figures
