"""The table `summary` as a paper prints it, for LaTeX and for the study's page."""

import math
import re
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.basis import basis_of
from heavytail.analysis.selection import only


class Cell(NamedTuple):
    """One solver on one instance."""

    value: str  # empty if no run counts
    spread: str  # empty if the runs do not vary
    counted: str  # such as 27/30, if not all runs are feasible, or not all reach the optimum
    beats: str  # the letters of other solvers
    is_best: bool


class Row(NamedTuple):
    instance: str
    is_timed: bool
    is_noisy: bool
    cells: list[Cell]

    @property
    def mark(self) -> str:
        """The sign after the instance's name, which the caveat explains."""
        return "‡" if self.is_noisy else ""


class Printed(NamedTuple):
    solvers: dict[str, str]  # by letter
    rows: list[Row]
    heading: str  # what its numbers are
    key: str  # how to read it
    caveat: str  # what must be said even where the key is left out


def printed(summary: pd.DataFrame, tests: pd.DataFrame, budget: int, appearance: Appearance) -> list[Printed]:
    """One budget: a table of the instances on which values decide, and one of those on which times do.

    The tests, and which solver is best, are those of the whole study, whichever are shown.
    """
    table = only(summary, "evaluations", budget)
    solvers = appearance.shown(table["operator"])
    beaten: dict[tuple[str, str], set[str]] = {}
    for test in tests[(tests["evaluations"] == budget) & tests["significant"].astype(bool)].itertuples():
        winner, loser = (test.operator_a, test.operator_b)[:: 1 if test.a12 > 0.5 else -1]
        beaten.setdefault((test.instance, winner), set()).add(loser)
    rows, by_name = [], table.set_index(["instance", "operator"])
    for name in appearance.in_order(table["instance"]):
        of_instance = by_name.loc[name]
        places = [
            [at for at, other in enumerate(solvers) if other in beaten.get((name, own), ())]
            for own in solvers
        ]
        rows.append(
            _row(name, of_instance.loc[solvers], of_instance["rank"].min(), list(map(letters, places)))
        )
    named = {letters([at]): name for at, name in enumerate(solvers)}
    parts = filter(None, ([row for row in rows if row.is_timed == is_timed] for is_timed in (False, True)))
    caveat = f"‡ The function is noisy: {noise.LUCKY}"
    return [
        Printed(
            named,
            part,
            _heading(part, table),
            _key(part, table, len(solvers)),
            caveat if any(row.is_noisy for row in part) else "",
        )
        for part in parts
    ]


def _heading(rows: list[Row], table: pd.DataFrame) -> str:
    value, goal = basis_of(table)
    return f"evaluations to {goal}" if rows[0].is_timed else value


def letters(places: list[int]) -> str:
    """a for 0, and so on, with a–d for a stretch. After z come a2, b2 and so on."""
    stretches = np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)
    named = (
        [f"{ascii_lowercase[at % 26]}{at // 26 + 1 if at >= 26 else ''}" for at in stretch]
        for stretch in stretches
    )
    text = "".join(
        f",{stretch[0]}–{stretch[-1]}," if len(stretch) > 2 else "".join(stretch) for stretch in named
    )
    return text.replace(",,", ",").strip(",")


def _row(name: str, rows: pd.DataFrame, best_rank: float, beats: list[str]) -> Row:
    is_timed = rows["measure"].iloc[0] == "time"
    columns = ["ert", "time_sd", "successes"] if is_timed else ["mean", "sd", "feasible_runs"]
    decimals = _decimals(rows[columns[0]].to_numpy(float), rows[columns[1]].to_numpy(float))
    cells = [
        Cell(
            _number(value, decimals),
            _number(spread, decimals) if spread else "",
            f"{count}/{runs}" if count < runs else "",
            marks,
            bool(rank == best_rank and count),
        )
        for (value, spread, count, runs, rank), marks in zip(
            rows[[*columns, "runs", "rank"]].itertuples(index=False), beats, strict=True
        )
    ]
    return Row(name, is_timed, bool(noise.caveat(rows)), cells)


def _decimals(values: np.ndarray, spreads: np.ndarray) -> int:
    """Enough for two digits of a typical deviation, or else up to six of a value. Tens count as −1."""
    if len(varying := spreads[spreads > 0]):
        return 1 - math.floor(math.log10(np.median(varying)))
    parts = [f"{value:.5e}".split("e") for value in values[np.isfinite(values) & (values != 0)]]
    return max((len(digits.rstrip("0").partition(".")[2]) - int(power) for digits, power in parts), default=0)


def _number(value: Any, decimals: int) -> str:
    if math.isnan(value):
        return ""
    if decimals <= 8 and abs(value) < 1e12:
        text = f"{value:z,.{max(decimals, 0)}f}"
    else:  # with as many digits as it would have in another unit
        digits = decimals + 1 + math.floor(math.log10(abs(value))) if 0 < abs(value) < math.inf else 1
        text = f"{value:.{min(max(digits, 2), 12)}g}"
    return re.sub(r"^(-?\d),(\d{3}(\.|$))", r"\1\2", text).replace("-", "−").replace("inf", "∞")


def _key(rows: list[Row], table: pd.DataFrame, shown: int) -> str:
    timed, cells = [row.is_timed for row in rows], [cell for row in rows for cell in row.cells]
    budget, runs, solvers = table["evaluations"].iloc[0], table["runs"].iloc[0], table["operator"].nunique()
    value, goal = basis_of(table)
    applies = {
        f"Mean ± standard deviation of the {value} after {budget:,} evaluations; more is better.": not all(
            timed
        ),
        f"The expected evaluations to {goal}, from runs of up to {budget:,}, ± the deviation of the "
        "successful runs; fewer is better.": any(timed),
        f"Each solver has {runs} run{'' if runs == 1 else 's'}, and the best of {solvers} is bold.": True,
        "Letters name the solvers that it beats (Mann–Whitney test with Holm's correction, α = 0.05).": shown
        > 1,
        "Without ±, the runs do not vary.": runs > 1
        and any(cell.value and not cell.spread for cell in cells),
        f"In brackets: how many runs {f'reach {goal}' if any(timed) else 'are feasible'}.": any(
            cell.counted for cell in cells
        ),
    }
    return " ".join(sentence for sentence, holds in applies.items() if holds)
