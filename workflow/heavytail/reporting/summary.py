"""What the terminal says when a study has ended. Rules import this, so it is light."""

import csv
from collections.abc import Iterable, Mapping
from pathlib import Path


def summary(results: Path, made: Iterable[str], titles: Mapping[str, str], has_verdicts: bool) -> str:
    """The ranks among the files that were just made, and where to look next. `titles` are by path."""
    files, lines = sorted(map(Path, made)), []
    for table in (file for file in files if file.as_posix() in titles):
        lines += ["", *_ranks(table, titles[table.as_posix()])]
    places = {"Tables:": "tables/", "Figures:": "figures/", "Results:": "report/study.html"}
    places |= {"Verdicts:": "report/verdicts.html"} if has_verdicts else {}
    used = [
        f"{what:9} {results}/{place}"
        for what, place in places.items()
        if any(file.is_relative_to(results / place) for file in files)
    ]
    return "\n".join([*lines, "", *used, ""]) if used else ""


def _ranks(table: Path, title: str) -> list[str]:
    with table.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    budget = max(int(row["evaluations"]) for row in rows)
    rows = [row for row in rows if int(row["evaluations"]) == budget]
    rows.sort(key=lambda row: (float(row["average_rank"]), row["operator"]))
    head = f"Average rank on {title} after {budget:,} evaluations (1 is best)"
    timed, goal = (
        int(rows[0].get("timed_instances", 0)),
        "whole front" if "based_on" in rows[0] else "optimum",
    )
    if timed:
        head += f",\nby the time to the {goal} on {timed} of {rows[0]['instances']} instances"
    elif "based_on" in rows[0]:
        head += f",\nby the {rows[0]['based_on']}"
    caveat = [rows[0]["noise"]] if "noise" in rows[0] else []
    return [f"{head}:", *map(_rank_line, rows), *caveat]


def _rank_line(row: Mapping[str, str]) -> str:
    count = int(row.get("infeasible_runs", 0))
    remark = f"  ({count:,} infeasible run{'s' if count != 1 else ''})" if count else ""
    return f"  {float(row['average_rank']):5.2f}  {row['operator']}{remark}"
