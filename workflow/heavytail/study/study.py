"""A study: checked settings, with the names in them resolved."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from heavytail.core.names import checked_input, slug
from heavytail.core.parameters import Declared, Parameters, declared_by, swept, without_quotes
from heavytail.core.written import Word, resolved
from heavytail.data.catalog import GraphSource, resolve_graphs
from heavytail.data.mirror import Mirror, folders
from heavytail.data.series_sources import DEMO
from heavytail.errors import HeavytailError, suggest
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.registry import SeriesSource, Source, needs_of, source
from heavytail.runtime.user_code import load, split_spec
from heavytail.search.operators import BUILT_IN_NAME, Operator, operator_spec
from heavytail.search.solvers import EA, Solver, algorithm_names, algorithm_parameters, solver, split_name
from heavytail.study.entries import as_used, check_apart, check_case, check_keys
from heavytail.study.settings import Settings, load_settings
from heavytail.study.sweeps import Member, Point, solver_member, sweeps

Data = TypeVar("Data", GraphSource, SeriesSource)
Members = dict[tuple[str, str], Member]  # by the setting that names each, and by its name


@dataclass(frozen=True)
class Study:
    """What the rules need to know before any job runs."""

    settings: Settings
    mirror: Mirror
    graphs: dict[str, GraphSource]  # by slug
    suites: dict[str, dict[str, Source]]  # each suite's instances, by slug
    operators: list[str]  # names, in the order of the settings
    algorithms: list[str]
    theory_operators: list[str]
    solvers: dict[str, Solver]  # by slug
    members: Members
    all_graphs: dict[str, GraphSource]  # with those of `extra.graphs`

    def solver(self, name: str) -> Solver:
        """The solver of a slug. A built-in operator need not be in the settings."""
        return self.solvers.get(name) or Solver(name, EA, name)

    def suite_solvers(self, suite: str) -> list[str]:
        """The names of the solvers that a suite runs, in the study's order."""
        parts = {"dicut": self.settings["dicut"], **self.settings["suites"]}
        chosen = parts.get(suite, {}).get("solvers", [])
        return [name for name in (*self.operators, *self.algorithms) if name in chosen or not chosen]

    def sweeps(self, suite: str) -> list[Point]:
        """Those of a suite; `dicut` and `mi` have only the solvers'."""
        names = self.suite_solvers(suite)
        members = self.members.items()
        solvers = [
            each for (at, name), each in members if at in ("operators", "algorithms") and name in names
        ]
        return sweeps(solvers, [each for (at, _), each in members if at == f"suites.{suite}.instances"])

    def is_synthetic(self, suite: str) -> bool:
        """Whether any data of a suite, of `dicut` or of `mi` are made up."""
        if suite == "mi":
            return self.settings["mi"]["data"] == DEMO
        data = (
            self.graphs.values()
            if suite == "dicut"
            else (its.needs.prepared for its in self.suites[suite].values())
        )
        return any(its.synthetic if isinstance(its, GraphSource) else its.name == DEMO for its in data if its)

    def own_files(self) -> list[Path]:
        """The user's Python files that the settings name."""
        specs = [
            *self.settings["operators"],
            *self.settings["algorithms"],
            *self.settings["theory"]["operators"],
        ]
        specs += [name for suite in self.settings["suites"].values() for name in suite["instances"]]
        return sorted(
            {file for file, _ in map(split_spec, map(_used, specs)) if file and file.suffix == ".py"}
        )

    def graph_recipe(self, slug: str) -> dict[str, Any]:
        """The arguments of `generate_graph` or `prepare_graph`."""
        graph = self.all_graphs[slug]
        if graph.synthetic:
            return {"name": graph.name, "seed": self.settings["seed"]}
        origin = graph.path.name if graph.path else graph.url
        return {"name": graph.name, "source": origin, "edges": graph.edges, "read": self.reading(graph.name)}

    def reading(self, graph: str) -> dict[str, Any]:
        """The settings of `dicut.read` for the graph of this name."""
        read = dict(self.settings["dicut"]["read"])
        own = {str(name): its for name, its in read.pop("per_graph").items()}
        return read | own.get(graph, {})

    def suite_data(self, kind: type[Data]) -> dict[str, Data]:
        """The graphs or series that are prepared for the suites, by the slug of the instances' argument."""
        sources = (source for suite in self.suites.values() for source in suite.values())
        return {
            slug(each.argument): data for each in sources if isinstance(data := each.needs.prepared, kind)
        }

    def suite_graph_recipe(self, graph: GraphSource) -> dict[str, Any]:
        """The arguments of `problems.graphs.prepare`."""
        read, seed = ({}, self.settings["seed"]) if graph.synthetic else (self.reading(graph.name), None)
        return {"name": graph.name, "edges": graph.edges, "read": read, "seed": seed}

    def suite_options(self, source: Source) -> dict[str, Any]:
        """The further arguments of an instance's `load`."""
        return {
            **source.parameters,
            **({"read": self.reading(source.needs.graph)} if source.needs.graph else {}),
        }


def load_study(config: Mapping[str, Any] | None = None) -> Study:
    """Check the settings, and find every graph, instance and solver that they name."""
    settings = load_settings(config)
    for part in (settings["dicut"], settings["mi"], *settings["suites"].values()):
        part["budgets"] = sorted(set(part["budgets"]))
    settings["mi"]["k"] = sorted(set(settings["mi"]["k"]))

    mirror = folders(settings["mirror"])
    solvers: dict[str, Solver] = {}
    members: Members = {}
    operators = _register(settings["operators"], "operators", solvers, members)
    algorithms = _register(settings["algorithms"], "algorithms", solvers, members)
    if not operators + algorithms:
        raise HeavytailError("setting operators: name at least one, or an algorithm")
    # A user's own operator belongs in every table, also where the theory lists its operators apart.
    own = [spec for spec in settings["operators"] if split_spec(_used(spec))[0]]
    theory = _register([*settings["theory"]["operators"], *own], "theory.operators", solvers, members)
    suites = {
        name: _instances(name, suite["instances"], mirror, members)
        for name, suite in settings["suites"].items()
    }
    for name, suite in settings["suites"].items():
        _check_names(f"suites.{name}.solvers", suite["solvers"], operators + algorithms)
    _check_names("dicut.solvers", settings["dicut"]["solvers"], operators + algorithms)
    graphs = resolve_graphs(settings["dicut"]["graphs"], mirror)
    with _of_setting("extra.graphs, which is read like dicut.graphs"):
        all_graphs = resolve_graphs([*settings["dicut"]["graphs"], *settings["extra"]["graphs"]], mirror)
    check_case("suites", ["dicut", "mi", "theory", *suites])
    check_case("operators and algorithms", solvers)
    settings = resolved(settings, Word.text_or_usual)  # the parameters, as the report shows them
    study = Study(
        settings, mirror, graphs, suites, operators, algorithms, theory, solvers, members, all_graphs
    )
    names = [graph.name for graph in (*all_graphs.values(), *study.suite_data(GraphSource).values())]
    names += [each.needs.graph for suite in suites.values() for each in suite.values() if each.needs.graph]
    _check_per_graph(settings["dicut"], names)
    _check_figures(study)
    return study


@contextmanager
def _of_setting(setting: str) -> Iterator[None]:
    try:
        yield
    except HeavytailError as error:
        raise HeavytailError(f"setting {setting}: {error}") from error


def _used(entry: str | Mapping[str, Any]) -> str:
    return entry if isinstance(entry, str) else entry["use"]


def _register(entries: list[Any], setting: str, solvers: dict[str, Solver], members: Members) -> list[str]:
    written: dict[str, Parameters] = {}
    declared = algorithm_parameters if setting == "algorithms" else _operator_parameters
    with _of_setting(setting):
        for spec, given in (choice for entry in entries for choice in swept(entry, declared)):
            if setting == "algorithms":
                chosen = _algorithm(spec, given, solvers)
                parameters = chosen.parameters
            elif split_spec(spec)[0]:
                chosen = solver(None, operator := operator_spec(spec, given))
                parameters = operator["with"] if isinstance(operator, Mapping) else {}
            else:  # a built-in operator takes only numbers
                parameters = resolved(without_quotes(given), Word.meaning)
                chosen = solver(None, operator_spec(spec, parameters))
            check_apart(chosen.name, given, written)
            if (other := solvers.setdefault(slug(chosen.name), chosen)) != chosen:
                both = (each.operator if each.algorithm == EA else each.algorithm for each in (other, chosen))
                kind = "operators" if other.algorithm == chosen.algorithm == EA else "solvers"
                raise HeavytailError(f"two {kind} are named {chosen.name!r}: {', '.join(map(str, both))}")
            check_keys(chosen.name, parameters)
            members[setting, chosen.name] = solver_member(chosen, as_used(given, parameters, declared(spec)))
    return list(written)


def _operator_parameters(spec: str) -> Declared:
    file, name = split_spec(spec)
    definition = load(file, name, "operator", Operator) if file else None
    return declared_by(definition, 1) if callable(definition) else {}


def _algorithm(spec: str, given: Parameters, solvers: dict[str, Solver]) -> Solver:
    """Its operator is in its name, as in gsemo_mine, or a parameter. It may be one from `operators`."""
    (file, name), operator = split_spec(spec), str(given.pop("operator", ""))
    if file is None and not operator:
        spec, operator = split_name(spec)
    elif file and (name in algorithm_names() or re.fullmatch(BUILT_IN_NAME, name)):
        raise HeavytailError(f"algorithm {spec}: a built-in solver has this name. Rename the function.")
    own = solvers.get(slug(operator))
    chosen = solver(spec, own.operator if own else operator or None, **given)
    if not isinstance(chosen.operator, str | Mapping | None):
        raise HeavytailError(f'algorithm {spec}: in a study, give its default operator as "file.py:function"')
    return chosen


def _check_names(setting: str, given: Iterable[str], names: list[str]) -> None:
    for name in (name for name in given if name not in names):
        listed = f" Its names are {', '.join(map(repr, names))}." if len(names) <= 20 else ""
        raise HeavytailError(f"setting {setting}: the study has no {name!r}.{suggest(name, names)}{listed}")


def _check_figures(study: Study) -> None:
    """Some figures draw built-in operators that the settings do not list."""
    figures, solvers = study.settings["figures"], study.operators + study.algorithms
    instances = [name for setting, name in study.members if setting.startswith("suites.")]
    instances += [graph.name for graph in study.graphs.values()] + [
        f"k={k}" for k in study.settings["mi"]["k"]
    ]
    families = [point.family for suite in ("dicut", *study.suites) for point in study.sweeps(suite)]
    _check_names("figures.solvers", figures["solvers"], solvers)
    for key, names in (("colours", solvers), ("labels", [*solvers, *instances, *dict.fromkeys(families)])):
        given = [name for name in figures[key] if not re.fullmatch(BUILT_IN_NAME, name)]
        _check_names(f"figures.{key}", given, names)


def _check_per_graph(dicut: Mapping[str, Any], names: list[str]) -> None:
    for name in map(str, dicut["read"]["per_graph"]):
        if names and name not in names:
            raise HeavytailError(
                f"setting dicut.read.per_graph: {name!r} is no graph of this study.{suggest(name, names)}"
            )


def _instances(suite: str, entries: list[Any], mirror: Mirror, members: Members) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    written: dict[str, Parameters] = {}
    with _of_setting(setting := f"suites.{suite}.instances"):
        choices = (swept(entry, lambda name: needs_of(name, mirror).parameters) for entry in entries)
        for name, given in chain.from_iterable(choices):
            instance = source(name, mirror, given)
            check_apart(instance.name, given, written)
            if sources.setdefault(slug(instance.name), instance).parameters != instance.parameters:
                raise HeavytailError(f"two different instances are named {instance.name!r}")
            check_keys(instance.name, instance.parameters)
            used = as_used(given, {**instance.parameters, **instance.constraints}, instance.needs.parameters)
            members[setting, instance.name] = Member(instance.name, name, used)
    for instance in sources.values():
        for file in filter(None, [instance.needs.file, Constraints(**instance.constraints).costs_file]):
            checked_input(file, setting)
    return sources
