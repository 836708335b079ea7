"""Loading an instance outside a study."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from heavytail.core.schema import GRAPH_SETTINGS, SERIES_SETTINGS, checked, schema
from heavytail.data import china2019
from heavytail.data.catalog import GraphSource
from heavytail.data.mirror import Mirror
from heavytail.data.prepared import read_correlation, read_graph, write_correlation, write_graph
from heavytail.data.series_sources import DEMO
from heavytail.errors import HeavytailError
from heavytail.problems import graphs
from heavytail.problems.interface import Instance
from heavytail.problems.kept import kept
from heavytail.problems.registry import SeriesSource, source

DEMO_SEED = 1  # that of the demo study


def load_instance(
    name: str,
    parameters: Mapping[str, Any] = {},
    mirror: Mirror = None,
    read: Mapping[str, Any] = {},
) -> Instance:
    """The instance that a suite has under this name. Nothing is downloaded.

    For a graph, `read` has the settings of `dicut.read`. For stations, it has those of `mi.read`, and may
    also have `min_coverage` and `shrinkage`.
    """
    named_source = source(name, mirror, parameters)
    if named_source.constraints:
        raise HeavytailError(
            f"{name} is loaded without constraints, but was given {', '.join(named_source.constraints)}"
        )
    needs, load = named_source.needs, import_module(f"heavytail.{named_source.module}").load
    if read and not (needs.graph or needs.prepared):
        raise HeavytailError(f"{name} takes no settings for reading, but was given {', '.join(read)}")
    if needs.prepared is None:
        _require(name, [needs.file])
        options = {"read": _graph_reading(read)} if needs.graph else {}
        instance = load(
            named_source.argument, needs.file and str(needs.file), **named_source.parameters, **options
        )
    else:
        prepare = _prepared_graph if isinstance(needs.prepared, GraphSource) else _prepared_series
        file = prepare(name, needs.prepared, read)  # type: ignore[arg-type]
        instance = load(named_source.argument, str(file), **named_source.parameters)
    return instance._replace(facts={**instance.facts, "instance": named_source.name})


def _require(name: str, files: Iterable[Path | None]) -> None:
    for file in files:
        if file and not file.exists():
            raise HeavytailError(
                f"{name}: its data are neither in a mirror nor at {file}. Name a mirror that has them, or "
                "run a study with this instance in a suite, which downloads them."
            )


def _graph_reading(read: Mapping[str, Any]) -> dict[str, Any]:
    settings = checked(read, schema("graph_reading.schema.yaml"), (GRAPH_SETTINGS, "read"))
    if settings.pop("per_graph"):
        raise HeavytailError("read: there is only one graph, so give its settings without per_graph")
    return settings


def _prepared_graph(name: str, graph: GraphSource, read: Mapping[str, Any]) -> Path:
    reading = _graph_reading(read)
    _require(name, [file := graphs.file_of(graph)])

    def prepare(output: Path) -> None:
        from heavytail.problems.graph_preparation import generate_graph, prepare_graph

        if file is None:
            write_graph(*generate_graph(graph.name, DEMO_SEED), output)
        else:
            prepared = prepare_graph(file, graph.name, file.name, graph.edges, reading, keeps_labels=True)
            write_graph(*prepared, output)

    return kept(prepare, read_graph, [file] if file else [], [graph.name, graph.edges, reading])


def _prepared_series(name: str, series: SeriesSource, read: Mapping[str, Any]) -> Path:
    _require(name, series.files)
    recipe = {key: value for key, value in read.items() if key in ("min_coverage", "shrinkage")}
    reading = {key: value for key, value in read.items() if key not in recipe}
    mi = checked(recipe | {"read": reading}, schema()["properties"][SERIES_SETTINGS], (SERIES_SETTINGS,))
    settings = mi["read"], mi["min_coverage"], mi["shrinkage"]

    def prepare(output: Path) -> None:
        from heavytail.data.correlation import warn_of_dropped
        from heavytail.problems.mi.preparation import prepare_correlation

        correlation, info = prepare_correlation(series.name, series.files, DEMO_SEED, *settings)
        if series.name not in (DEMO, china2019.NAME):
            warn_of_dropped(correlation)
        write_correlation(correlation.sigma, info, output)

    return kept(prepare, read_correlation, series.files, [series.name, settings])
