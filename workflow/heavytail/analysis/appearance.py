"""The setting `figures`, which says how figures and printed tables show a study."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple


class Appearance(NamedTuple):
    """All but the last two fields are the setting's keys."""

    solvers: Sequence[str] = ()  # those to show, in this order; by default all
    labels: Mapping[str, str] = {}
    colours: Mapping[str, str] = {}
    width: float | None = None  # inches
    titles: bool = True
    notes: bool = True
    order: Sequence[str] = ()  # the study's solvers
    spellings: Mapping[str, str] = {}  # of names that leave out a default, where others have another value

    def spelled(self, name: str) -> str:
        return self.spellings.get(name, name)

    def in_order(self, instances: Iterable[str]) -> list[str]:
        """`by_numbers`, as they are spelled."""
        names = {self.spelled(name): name for name in instances}
        return [names[spelling] for spelling in by_numbers(names)]

    def shown(self, solvers: Iterable[str]) -> list[str]:
        """Those of these solvers that are to be shown, in their order. If none was chosen, all are."""
        present = set(solvers)
        everyone = [*self.order, *by_numbers(present.difference(self.order))]
        wanted = self.solvers if present.intersection(self.solvers) else everyone
        return [name for name in wanted if name in present]


def by_numbers(names: Iterable[str]) -> list[str]:
    """Sorted as people would, with G6 before G11."""

    def key(name: str) -> list[object]:
        parts = re.split(r"(\d+(?:\.\d+)?)", name)
        return [[float(part) if at % 2 else part for at, part in enumerate(parts)], name]

    return sorted(set(names), key=key)
