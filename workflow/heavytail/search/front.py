"""A run's front: the feasible sets that no other set that it evaluated beats in both fitness and cost."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import compiled_as, made_in_python
from heavytail.core.fronts import Points, apart
from heavytail.core.memory import reservable
from heavytail.core.values import lowered
from heavytail.errors import HeavytailError
from heavytail.search.contract import Instance, cost, raised_by, recall
from heavytail.search.population import MOST_MEMBERS, NO_ROW, Population, unused_values
from heavytail.search.walker import Ledger

MOST_CHANGES = 2**24
_FULL = "its front has changed 16,777,216 times, which is the limit for one run. Lower the budget"


class Front(NamedTuple):
    """What a run has kept."""

    changes: Points  # each set that was on the front when it was evaluated, in that order
    final: np.ndarray  # the places in `changes` of those that stayed, by rising cost
    sets: np.ndarray  # of these, with a bit for each element

    def points(self) -> Points:
        return self.changes.at(self.final)

    def set_at(self, place: int, n: int) -> np.ndarray:
        """As n booleans."""
        return np.unpackbits(self.sets[place], count=n, bitorder="little").view(bool)


@made_in_python
class Archive(NamedTuple):
    """The front while the run goes on. Of sets that are equal in fitness and cost, it keeps the first."""

    members: Population
    changes: Points
    spent: np.ndarray  # these two are the ledger's
    limit: np.ndarray
    least_feasible: Any
    tolerance: float  # a rise by no more than this may be rounding
    known: Points  # the instance's whole front, with a margin for rounding; empty if it is not known
    is_met: np.ndarray  # for each of those points
    missing: np.ndarray  # [1]: the number of those that are not
    ends_run: bool  # when none is missing

    def offer(
        self, bits: np.ndarray, flips: np.ndarray, value: Any, cost: float, rival: int, evaluation: int
    ) -> None:
        """`rival` is the fittest member that costs no more than this offspring."""
        members = self.members
        if not value >= self.least_feasible or evaluation > self.limit[0]:
            return
        if rival != NO_ROW and (
            value <= members.values[rival]
            or (self.tolerance > 0 and value - members.values[rival] <= self.tolerance)
        ):
            return
        change = members.added[0]
        if change == len(self.changes.costs):
            raise HeavytailError(_FULL)
        self.changes.evaluations[change], self.changes.costs[change] = evaluation, cost
        self.changes.values[change] = value
        members.start_from(bits)
        members.add(flips, value, cost)
        members.drop_dominated()
        self.meet(value, cost, evaluation)

    def meet(self, value: Any, cost: float, evaluation: int) -> None:
        point = np.searchsorted(self.known.costs, cost)
        while point < len(self.is_met) and self.known.values[point] <= value:
            self.missing[0] -= not self.is_met[point]
            self.is_met[point], point = True, point + 1
            if self.ends_run and not self.missing[0]:
                self.limit[0] = evaluation

    def front(self) -> Front:
        members, count = self.members, self.members.added[0]
        evaluations, costs, values = self.changes
        values = np.array([*values.values()], object) if isinstance(values, dict) else values[:count].copy()
        changes = Points(evaluations[:count].copy(), costs[:count].copy(), values)
        rows = members.front[: members.settled[0]]
        rows = rows[apart(changes.at(members.names[rows] // MOST_MEMBERS - 1), self.tolerance)]
        return Front(changes, members.names[rows] // MOST_MEMBERS - 1, members.sets[rows].view(np.uint8))


@compiled_as(lambda value: value - abs(value) * 2.0**-50)
def _floor_below(value: Any) -> float:
    """Also where a float rounds the value. In Python, no floor saves any work."""
    return -np.inf


@made_in_python
class KeepingFront(NamedTuple):
    """A state around any other, which offers each evaluated set to the archive."""

    inner: Any
    archive: Archive
    size: np.ndarray  # the walker's

    def reset(self, bits: np.ndarray) -> Any:
        value, archive = self.inner.reset(bits), self.archive
        none = archive.members.flips[:0]
        own_cost = float(cost(self.inner, bits, none, self.size[0]))
        rival = archive.members.fittest_within(own_cost)
        archive.offer(bits, none, value, own_cost, rival, archive.spent[0] + 1)  # it is not yet counted
        return value

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        own_cost, archive = float(cost(self.inner, bits, flips, self.size[0])), self.archive
        rival = archive.members.fittest_within(own_cost)
        floor = min(_floor_below(floor), _floor_below(archive.members.fitness_of(rival)))
        fitness = self.inner.price(bits, flips, value, floor)
        archive.offer(bits, flips, fitness, own_cost, rival, archive.spent[0])
        return fitness

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.inner.flip(bits, flips)

    def recall(self, bits: np.ndarray, flips: np.ndarray, value: Any) -> Any:
        return recall(self.inner, bits, flips, value)

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        return cost(self.inner, bits, flips, size)

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        return raised_by(self.inner, element, raised)


def least_to_meet(value: Any, instance: Instance) -> Any:
    """The fitness from which a set counts as having this value of the known front."""
    return lowered(value) - instance.tolerance if instance.tolerance else lowered(value)


def new_archive(instance: Instance, members: Population, ledger: Ledger, ends_run: bool) -> Archive:
    members.clear()
    dtype, room = ledger.best.dtype, min(int(ledger.limit[0]), reservable(24 * MOST_CHANGES) // 24)
    known = instance.front or []
    least = [least_to_meet(value, instance) for _, value in known]
    return Archive(
        members=members,
        changes=Points(np.empty(room, np.int64), np.empty(room), unused_values(room, dtype)),
        spent=ledger.spent,
        limit=ledger.limit,
        least_feasible=instance.least_feasible,
        tolerance=float(instance.tolerance),
        known=Points(
            np.zeros(len(known), np.int64),
            np.array([own_cost for own_cost, _ in known], float),
            np.array(np.ceil(least) if dtype.kind == "i" else least, dtype),
        ),
        is_met=np.zeros(len(known), bool),
        missing=np.array([len(known)]),
        ends_run=ends_run,
    )
