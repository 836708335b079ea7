"""The results beside the parameters that a study sweeps."""

from collections.abc import Mapping

import pandas as pd

_POINT = ["parameter", "of", "name", "family", "value"]


def by_parameter_table(
    summary: pd.DataFrame, points: list[list[str]], exact: Mapping[tuple[str, str], float]
) -> pd.DataFrame:
    """For each parameter, the rows of `summary` at the largest budget, with its `family` and `value`.

    Solvers outside a sweep of solvers stay, as controls. `exact` has expected times by instance and solver.
    """
    rows = summary[summary["evaluations"] == summary["evaluations"].max()]
    keys = zip(rows["instance"], rows["operator"], strict=True)
    rows = rows.assign(exact_time=[exact.get(key, float("nan")) for key in keys])
    parts = []
    for (parameter, of), swept in pd.DataFrame(points, columns=_POINT).groupby(["parameter", "of"]):
        places = swept.set_index("name")[["family", "value"]]
        joined = rows.join(places, on=of, how="left" if of == "operator" else "inner")
        parts.append(joined.assign(parameter=parameter, of=of))
    columns = ["parameter", "of", "family", "value", *rows.columns]
    return pd.concat(parts)[columns] if parts else pd.DataFrame(columns=columns)
