"""NSGA-II on fitness and cost: `mu` parents make as many offspring, and the best half of them all survives.

Members compete by their layer of dominance, and within a layer by their distance from their neighbours. Two
parents are crossed uniformly with the probability `crossover`.
"""

from typing import Any

import numpy as np

from heavytail import compiled

OPERATOR = "unif_1_plain"  # the default behind `problem.mutation()`
FARTHEST = 2**34  # above every finite distance of `crowding`


@compiled(jumps=True)
def nsga2(problem: Any, rng: Any, mu: int = 100, crossover: float = 0.9) -> None:
    if mu < 2 or not 0 <= crossover <= 1:
        raise ValueError("mu must be at least 2, and crossover must be from 0 to 1")
    for _ in range(mu):
        problem.start(problem.first_set())
        problem.keep()
    room = np.empty(problem.n, np.uint32)
    while problem.remains():
        parents = survivors(problem, rng, mu)
        for _ in range(mu):
            problem.go_to(parents[tournament(rng, mu)])
            mate = parents[tournament(rng, mu)]
            flips = room[: offspring_flips(problem, rng, mate, rng.random() < crossover, room)]
            problem.move(flips, problem.evaluate(flips))
            problem.keep()


@compiled
def tournament(rng: Any, mu: int) -> int:
    """The better of two ranks that are drawn uniformly."""
    return int(min(rng.random(), rng.random()) * mu)


@compiled
def offspring_flips(problem: Any, rng: Any, mate: int, is_crossed: bool, flips: np.ndarray) -> int:
    """From the current set: take each of the mate's bits with probability 1/2, and then mutate.

    It writes the `flips`, and returns their number.
    """
    differences, mutation = problem.differences(mate), problem.mutation()
    count, coins = 0, 0
    for index in range(len(differences) if is_crossed else 0):
        coins = int(rng.random() * 2**48) if index % 48 == 0 else coins >> 1
        flips[count] = differences[index]
        count += coins & 1
    ordered = count  # so many flips are in ascending order
    for position in mutation:
        place = 0  # a slice for np.searchsorted takes longer than this short scan
        while place < ordered and flips[place] < position:
            place += 1
        if place < ordered and flips[place] == position:
            for later in range(place, count - 1):
                flips[later] = flips[later + 1]
            ordered, count = ordered - 1, count - 1
        else:
            flips[count], count = position, count + 1
    return count


@compiled
def survivors(problem: Any, rng: Any, mu: int) -> np.ndarray:
    """Drop all but the best `mu` members, and return those, the best first. Chance decides among equals."""
    members = problem.members()
    for index in range(1, len(members)):
        other = int(rng.random() * (index + 1))
        members[index], members[other] = members[other], members[index]
    values = in_shares(problem, [problem.fitness_of(member) for member in members])
    costs = np.array([problem.cost_of(member) for member in members])
    is_feasible = np.array([problem.feasible(problem.fitness_of(member)) for member in members])
    order = np.argsort(-values, kind="mergesort")
    order = order[np.argsort(costs[order], kind="mergesort")]
    layers = layers_of(values, costs, is_feasible, order)
    first_layer = costs[order[layers[order] == 0]]
    problem.record(
        "distinct in the first layer",
        np.count_nonzero(first_layer[1:] != first_layer[:-1]) + min(len(first_layer), 1),
    )
    distances = np.minimum(crowding(values, costs, layers, order), FARTHEST).astype(np.int64)
    order = np.argsort(layers * 2 * FARTHEST - distances, kind="mergesort")
    for place in order[mu:]:
        problem.drop(members[place])
    return members[order[:mu]]


@compiled
def in_shares(problem: Any, values: list[Any]) -> np.ndarray:
    """Finite values as shares of their range, since they may not fit a float. Penalties stay as they are."""
    low, high, is_finite = values[0], values[0], np.zeros(len(values), np.bool_)
    has_range = False
    for place, value in enumerate(values):
        if problem.feasible(value) and -np.inf < value < np.inf:
            low, high = (min(low, value), max(high, value)) if has_range else (value, value)
            is_finite[place] = has_range = True
    shares = np.zeros(len(values))
    for place, value in enumerate(values):
        if not is_finite[place]:
            shares[place] = value
        elif high > low:
            shares[place] = (value - low) / (high - low)
    return shares


@compiled
def layers_of(
    values: np.ndarray, costs: np.ndarray, is_feasible: np.ndarray, order: np.ndarray
) -> np.ndarray:
    """0 for the members that no other dominates, 1 for those that only these do, and so on.

    `order` is by rising cost, and then by falling value. Infeasible members come last, by their penalties.
    """
    layers, last, count = np.zeros(len(order), np.int64), np.zeros(len(order), np.int64), 0
    for member in order:
        if not is_feasible[member]:
            layers[member] = len(order) + np.count_nonzero(~is_feasible & (values > values[member]))
            continue
        low, high = 0, count
        while low < high:
            rival = last[(low + high) // 2]
            if values[rival] > values[member] or (
                values[rival] == values[member] and costs[rival] < costs[member]
            ):
                low = (low + high) // 2 + 1
            else:
                high = (low + high) // 2
        layers[member], last[low], count = low, member, max(count, low + 1)
    return layers


@compiled
def crowding(values: np.ndarray, costs: np.ndarray, layers: np.ndarray, order: np.ndarray) -> np.ndarray:
    """How far each member's two neighbours in its layer are apart, in shares of the layer's extent."""
    first, last = np.full(2 * len(order), -1), np.full(2 * len(order), -1)  # of each layer
    before, after = np.full(len(order), -1), np.full(len(order), -1)
    for member in order:
        before[member], last[layers[member]] = last[layers[member]], member
        if before[member] < 0:
            first[layers[member]] = member
        else:
            after[before[member]] = member
    distances = np.full(len(order), np.inf)
    for member in range(len(order)):
        left, right, start, end = before[member], after[member], first[layers[member]], last[layers[member]]
        if min(left, right) >= 0:
            distances[member] = share(values[right] - values[left], values[end] - values[start])
            distances[member] += share(costs[right] - costs[left], costs[end] - costs[start])
    return np.rint(distances * 2**32)  # so that rounding, and with it the unit, decides no tie


@compiled
def share(part: float, extent: float) -> float:
    return part / extent if 0 < extent < np.inf else 0.0
