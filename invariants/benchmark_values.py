"""Holds the vectors of a run to the benchmark that it is said to be on, since its width and front are relied upon."""

from functools import cached_property
from operator import mul

from tcdcheck.invariants.width import known_width, width
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Direction, Vector, as_signs
from tcdcheck.reference.problems import Problem, TooManyValues
from tcdcheck.storage.notation import show_vector

Signs = tuple[int, ...]


def known_front(problem: Problem) -> frozenset[Vector] | None:
    try:
        return problem.front
    except TooManyValues:
        return None


class BenchmarkValues:
    """A run that minimises may do so to the values or to their negatives. Its vectors tell which."""

    def __init__(self, problem: Problem, maximise: Direction) -> None:
        self.problem, self._direction = problem, tuple(as_signs(maximise, problem.m))
        # What the values may have been multiplied by, on the way to the maximised vectors.
        self._readings = list(dict.fromkeys([(1,) * problem.m, self._direction, (-1,) * problem.m]))
        self.width, self.front = known_width(problem), known_front(problem)

    @cached_property
    def _values(self) -> frozenset[Vector] | None:
        try:
            return self.problem.values
        except TooManyValues:
            return None

    def _has(self, x: Vector) -> bool:
        """If there are too many values to list, only their form is checked."""
        f = self.problem
        if self._values is not None:
            return x in self._values
        sums = {a + b for a, b in zip(x[::2], x[1::2])} if f.name == "omm" else set()
        return all(value % 1 == 0 and 0 <= value <= f.n + (f.k or 0) for value in x) and sums <= {2 * f.n // f.m}

    def _foreign(self, vectors: frozenset[Vector], signs: Signs) -> list[Vector]:
        if -1 not in signs and self._values is not None:
            return sorted(vectors - self._values)
        return sorted(x for x in vectors if not self._has(_times(signs, x)))

    def stranger(self, vectors: frozenset[Vector]) -> str:
        """Names a vector that is no value. If there is none, `width` and `front` are afterwards those for the run."""
        if (m := len(next(iter(vectors)))) != self.problem.m:
            return f"the vectors have {m} objectives, but {self.problem} has {self.problem.m}"
        foreign = {signs: self._foreign(vectors, signs) for signs in self._readings}
        if all(foreign.values()):
            x = _times(self._direction, min(foreign.values(), key=len)[0])
            return f"{show_vector(x)} is not a value of {self.problem}"
        before, self._readings = self._readings[0], [signs for signs in foreign if not foreign[signs]]
        if self._readings[0] != before:
            turned = [_times(self._readings[0], x) for x in self._values or ()]
            self.front = frozenset(nondominated_values(turned)) or None
            self.width = width(turned) if turned and self.width else None
        return ""


def _times(signs: Signs, x: Vector) -> Vector:
    return tuple(map(mul, signs, x))
