"""What every benchmark shares. Speed is a ratio to a peer or a baseline in the same run."""

import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """A figure, and the target that it must reach (or, with at_most, stay under)."""

    name: str
    value: float
    target: float
    at_most: bool = False
    detail: str = ""

    @property
    def met(self):
        return self.value <= self.target if self.at_most else self.value >= self.target


def best_time_s(work, repeats=3, clock=time.process_time):
    """The shortest of a few runs. Processor time by default, which a busy machine upsets least."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)
