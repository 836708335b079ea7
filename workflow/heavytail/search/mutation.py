"""Drawing mutations. Kernels and plain references share this code, so they see the same offspring."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import compiled_as, inlined, kernel, returns_array
from heavytail.compiling.instructions import prefetch, stack_array
from heavytail.search import rng
from heavytail.search.operators import OperatorLike, operator

CACHED_POSITIONS = 2**18  # up to so many, the permutation (1 MB) stays in the CPU's cache
_GUIDE_BITS = 10
_LAG = 256


class Sampler(NamedTuple):
    """An operator's law for one n, as tables for inverse-transform sampling with 63 random bits."""

    tails: np.ndarray  # 2⁶³ · P(count > k), falling to 0, the phases end to end
    starts: np.ndarray  # where each phase begins in `tails`
    guide: np.ndarray  # [phase, b], flattened: the count at the lower edge of the b-th of 1,024 equal slices


def sampler(spec: OperatorLike, n: int) -> Sampler:
    """Tabulate an operator for strings of n bits."""
    chosen = operator(spec)
    edges = np.arange(2**_GUIDE_BITS + 1, dtype=np.uint64) << np.uint64(63 - _GUIDE_BITS)
    tails, guide = [], []
    for phase in range(chosen.period(n)):
        at_least = np.cumsum(chosen.law(n, phase)[::-1])[::-1]  # summed from the small end
        tail = np.append(at_least[1:] / at_least[0] * 2.0**63, 0).astype(np.uint64)
        tail = tail[: np.count_nonzero(tail) + 1].copy()
        tails.append(tail)
        guide.append(len(tail) - np.searchsorted(tail[::-1], edges, side="right"))
    starts = np.cumsum([0, *map(len, tails[:-1])])
    return Sampler(np.concatenate(tails), starts, np.array(guide, dtype=np.uint32).ravel())


@inlined
def draw_count(state: rng.State, law: Sampler, step: int) -> tuple[int, rng.State]:
    """How many bits the mutation at `step` (from 0) flips."""
    phase = 0 if len(law.starts) == 1 else step % len(law.starts)
    word, state = rng.next_word(state)
    chance = word >> np.uint64(1)
    piece = (word >> np.uint64(64 - _GUIDE_BITS)) + np.uint64(phase * (2**_GUIDE_BITS + 1))
    low, high = np.int64(law.guide[piece + np.uint64(1)]), np.int64(law.guide[piece])
    while low < high:
        middle = (low + high) >> 1
        if chance < law.tails[np.uint64(law.starts[phase] + middle)]:
            low = middle + 1
        else:
            high = middle
    return int(low), state


@inlined
def _partner(state: rng.State, bits: np.uint64, n: int, index: int) -> tuple[np.uint64, rng.State]:
    """The place that the shuffle swaps with this one."""
    offset, state = rng.scale(state, bits, np.uint64(n - index))
    return np.uint64(index) + offset, state


@inlined
def _swap(permutation: np.ndarray, index: int, there: np.uint64) -> None:
    here = np.uint64(index)
    permutation[here], permutation[there] = permutation[there], permutation[here]


@inlined
def _draw_in_turn(state: rng.State, permutation: np.ndarray, count: int) -> rng.State:
    """A word serves two positions, and two are drawn even if unused, which spares a mispredicted branch."""
    n, index = len(permutation), 0
    while True:
        word, state = rng.next_word(state)
        there, state = _partner(state, word >> np.uint64(32), n, index)
        _swap(permutation, index, there)
        there, state = _partner(state, word & np.uint64(0xFFFFFFFF), n, index + 1)
        _swap(permutation, index + 1, there)
        index += 2
        if index >= count:
            return state


def _swap_later(state: rng.State, permutation: np.ndarray, count: int) -> rng.State:
    """The same swaps, each `_LAG` draws late, by when its entry has been fetched from memory."""
    n, partners = len(permutation), stack_array(_LAG)
    for index in range(0, count, 2):
        slot = index % _LAG
        if index >= _LAG:
            _swap(permutation, index - _LAG, partners[slot])
            _swap(permutation, index - _LAG + 1, partners[slot + 1])
        word, state = rng.next_word(state)
        partners[slot], state = _partner(state, word >> np.uint64(32), n, index)
        partners[slot + 1], state = _partner(state, word & np.uint64(0xFFFFFFFF), n, index + 1)
        prefetch(permutation, partners[slot])
        prefetch(permutation, partners[slot + 1])
    drawn = count + count % 2
    for index in range(max(0, drawn - _LAG), drawn):
        _swap(permutation, index, partners[index % _LAG])
    return state


@compiled_as(_swap_later)
def _draw_many(state: rng.State, permutation: np.ndarray, count: int) -> rng.State:
    return _draw_in_turn(state, permutation, count)


@inlined
def draw_flips(state: rng.State, permutation: np.ndarray, count: int) -> rng.State:
    """Make `permutation[:count]` distinct uniform positions: the first steps of a Fisher–Yates shuffle."""
    count = min(count, len(permutation) - 1)  # the last position has no choice left
    if len(permutation) > CACHED_POSITIONS and count > 8:
        return _draw_many(state, permutation, count)
    return _draw_in_turn(state, permutation, count) if len(permutation) > 1 else state


@inlined
def likely_place(state: rng.State, n: int, steps: int) -> np.uint64:
    """Where the mutation so many steps ahead takes its first position, if those before flip at most two."""
    word, _ = rng.next_word(state + np.uint64(2 * steps - 1) * rng.STEP)
    return (word >> np.uint64(32)) * np.uint64(n) >> np.uint64(32)


@kernel(allocates=False)
def draw(stream: np.ndarray, law: Sampler, permutation: np.ndarray, step: int) -> int:
    """Draw one mutation into `permutation`, and return its number of flips."""
    count, state = draw_count(rng.load(stream), law, step)
    rng.store(draw_flips(state, permutation, count), stream)
    return count


@kernel(allocates=False)
def _shuffle(stream: np.ndarray, permutation: np.ndarray, count: int) -> None:
    rng.store(draw_flips(rng.load(stream), permutation, count), stream)


@kernel(allocates=False)
def _fill_first(stream: np.ndarray, first: np.ndarray, bits: np.ndarray) -> None:
    if not len(first):
        rng.fill_bits(stream, bits)
    for element in range(len(first)):
        bits[element] = first[element]


class Chance(NamedTuple):
    """The random choices of a built-in algorithm. An array from a method is valid until its next call.

    A run hands it to the algorithm. To try one by itself, make it like this:

    >>> from heavytail.search.mutation import new_chance, sampler
    >>> from heavytail.search.rng import stream
    >>> chance = new_chance(stream(seed=1), sampler("cmut_1", n=20), n=20)
    >>> len(chance.random_set()), len(chance.mutation())
    (20, 1)
    """

    stream: np.ndarray
    law: Sampler
    permutation: np.ndarray  # of the positions; each mutation shuffles its start
    step: np.ndarray
    drawn: np.ndarray
    first: np.ndarray  # the set to start from; empty for a uniform one

    @returns_array
    def random_set(self) -> np.ndarray:
        """A uniform bit string."""
        rng.fill_bits(self.stream, self.drawn)
        return self.drawn

    @returns_array
    def first_set(self) -> np.ndarray:
        """The set that the instance starts from."""
        _fill_first(self.stream, self.first, self.drawn)
        return self.drawn

    def shuffle(self, count: int) -> None:
        """Make the permutation start with so many distinct uniform positions."""
        _shuffle(self.stream, self.permutation, count)

    @returns_array
    def mutation(self) -> np.ndarray:
        """The positions that the operator flips next."""
        count = draw(self.stream, self.law, self.permutation, self.step[0])
        self.step[0] += 1
        return self.permutation[:count]

    def uniform(self) -> float:
        """A uniform number from 0 up to, but not including, 1."""
        return rng.uniform(self.stream)


def new_chance(stream: np.ndarray, law: Sampler, n: int, first: np.ndarray | None = None) -> Chance:
    permutation, start = np.arange(n, dtype=np.uint32), np.array([] if first is None else first, np.uint8)
    return Chance(stream, law, permutation, np.zeros(1, np.int64), np.empty(n, np.uint8), start)
