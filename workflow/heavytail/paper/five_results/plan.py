"""Which of the five results a study can make, and their files."""

from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from textwrap import wrap

from heavytail.errors import HeavytailError
from heavytail.paper import readings
from heavytail.paper.suites import CutSuite, InformationSuite
from heavytail.study.calls import Wildcards, or_stop
from heavytail.study.suite import Suite

FOLDER = "paper"
TITLES = {
    "table2": "Table 2",
    "table3": "Table 3",
    "figure1": "Figure 1",
    "figure2": "Figure 2",
    "figure3": "Figure 3",
}
TABLE_FORMATS = ("csv", "tex")


class FiveResultsPlan:
    def __init__(self, cut: CutSuite, information: InformationSuite, own_solvers: Collection[str]) -> None:
        self.folder, self._formats = f"{cut.paths.results}/{FOLDER}", cut.study.settings["formats"]
        self._graphs = f"{cut.paths.tables}/paper_graphs.csv"
        of_cut = _lack(cut, "dicut.graphs", (readings.SHORT, readings.LONG), own_solvers)
        self._lacks = dict.fromkeys(TITLES, of_cut)
        self._lacks["figure3"] = _lack(information, "mi.k", readings.MI_BUDGETS, own_solvers)
        self.names = [name for name in TITLES if not self._lacks[name] and cut.study.settings["paper"]]

    def files(self, names: Iterable[str] | None = None, formats: Collection[str] | None = None) -> list[str]:
        """By default, all that the study makes."""
        formats = self._formats if formats is None else formats
        return [
            f"{self.folder}/{name}.{kind}"
            for name in (self.names if names is None else names)
            for kind in (TABLE_FORMATS if name.startswith("table") else formats)
        ]

    def target(self, name: str) -> Callable[[Wildcards], list[str]]:
        return lambda wildcards: self.files([name], self._formats or ["pdf"])

    @or_stop
    def require(self, name: str) -> None:
        if lack := self._lacks[name]:
            raise HeavytailError(
                f"this study cannot make the paper's {TITLES[name]}: {lack}. Every study has tables and "
                "figures of its own, under tables/ and figures/."
            )

    def last_lines(self, made: Collection[str]) -> list[str]:
        """For the terminal: Table 2 and the names of the results, as far as they were just made."""
        files = {
            Path(file).stem: file for file in sorted(made, reverse=True) if file.startswith(f"{self.folder}/")
        }
        names = [f"{title + ':':9} {files[name]}" for name, title in TITLES.items() if name in files]
        earlier = sorted({file.stem for file in Path(self.folder).glob("*.*")}.intersection(TITLES))
        if made and (stale := [name for name in earlier if name not in self.names and name not in files]):
            names.append(
                f"This study no longer makes {', '.join(stale)}. Those in {self.folder}/ may be old."
            )
        return [
            *(_table2(table, self._graphs) if (table := f"{self.folder}/table2.csv") in made else []),
            *names,
        ]


def _lack(suite: Suite, setting: str, budgets: Iterable[int], own_solvers: Collection[str]) -> str:
    if not suite.instances:
        return f"the setting {setting} is empty"
    if missing := [name for name in readings.OPERATORS if name not in suite.solvers or name in own_solvers]:
        return f"its solvers on {suite.title} lack the built-in {', '.join(missing)}"
    if absent := [str(budget) for budget in budgets if budget not in suite.budgets]:
        return f"the setting {suite.name}.budgets lacks {', '.join(absent)}"
    return ""


def _table2(path: str, graphs: str) -> list[str]:
    from heavytail.paper.five_results.graphs import graphs_sentence  # pandas would slow down planning
    from heavytail.tables import read_table

    cells = {
        (operator, budget): f"{rank:.1f} ({published:.1f})"
        for budget, operator, rank, published in read_table(path).itertuples(index=False)
    }
    budgets = readings.SHORT, readings.LONG
    return [
        "Table 2: average ranks on the directed cut (1 is best), with the paper's in brackets:",
        f"  {'evaluations':11}" + "".join(f"{budget:12,}" for budget in budgets),
        *(
            f"  {name:11}" + "".join(f"{cells[name, at]:>12}" for at in budgets)
            for name in readings.OPERATORS
        ),
        *wrap(graphs_sentence(read_table(graphs)), 100, break_on_hyphens=False),
        "",
    ]
