"""What a row of the benchmark yields."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence

from rig import Rig


@dataclasses.dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    target: float | None = None
    baseline: float | None = None
    more_is_better: bool = False

    @property
    def missed(self) -> bool:
        if self.target is None:
            return False
        return self.value < self.target if self.more_is_better else self.value > self.target

    def show(self, value: float | None) -> str:
        if value is None:
            return ""
        digits = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return digits + ("" if self.unit in ("", "%", "/s") else " ") + self.unit

    def show_target(self) -> str:
        if self.target is None:
            return ""
        return ("≥ " if self.more_is_better else "≤ ") + self.show(self.target)


Row = Callable[[Rig], Iterator[Figure]]


def percentile(samples: Sequence[float], percent: float) -> float:
    """By nearest rank, so it is always one of the samples."""
    return sorted(samples)[math.ceil(len(samples) * percent / 100) - 1]
