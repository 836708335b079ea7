"""A study: checked settings, with the names in them resolved."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

from heavytail.core.measure import measure_of
from heavytail.core.names import checked_input, slug
from heavytail.core.parameters import Declared, Parameters, declared_by, swept, without_quotes
from heavytail.core.schema import GRAPH_SETTINGS, SERIES_SETTINGS
from heavytail.core.written import Word, resolved
from heavytail.data.mirror import Mirror, folders
from heavytail.errors import HeavytailError, suggest
from heavytail.problems.constraints.given import AMOUNTS, Constraints
from heavytail.problems.registry import UNKNOWN_FRONT, Source, needs_of, source
from heavytail.runtime.user_code import load, split_spec
from heavytail.search.operators import BUILT_IN_NAME, Operator, operator_spec
from heavytail.search.solvers import EA, Solver, algorithm_names, algorithm_parameters, solver, split_name
from heavytail.study.entries import as_used, check_apart, check_case, check_keys
from heavytail.study.settings import Settings, load_settings
from heavytail.study.spellings import name_for, spellings
from heavytail.study.sweeps import Member, solver_member

Members = dict[tuple[str, str], Member]  # by the setting that names each, and by its name


@dataclass(frozen=True)
class Study:
    settings: Settings
    written: Settings  # the same, but the parameters of solvers and instances keep their words
    mirror: Mirror
    suites: dict[str, dict[str, Source]]  # the instances of each suite in the setting `suites`, by slug
    operators: list[str]  # names, in the order of the settings
    algorithms: list[str]
    solvers: dict[str, Solver]  # by slug
    members: Members

    def solver(self, name: str) -> Solver:
        """The solver of a slug. A built-in operator need not be in the settings."""
        return self.solvers.get(name) or Solver(name, EA, name)

    def chosen_solvers(self, chosen: Collection[str]) -> list[str]:
        """Their names in the study's order, or all names if none is chosen."""
        return [name for name in (*self.operators, *self.algorithms) if name in chosen or not chosen]

    @cached_property
    def spellings(self) -> dict[str, str]:
        """For print, the names in which a default is to be shown."""
        return spellings(self.members.values())

    def own_files(self) -> list[Path]:
        """The user's Python files that the settings name."""
        entries = [
            *self.settings["operators"],
            *self.settings["algorithms"],
            *self.settings["theory"]["operators"],
        ]
        entries += [entry for suite in self.settings["suites"].values() for entry in suite["instances"]]
        return sorted(
            {file for file, _ in map(split_spec, map(_used, entries)) if file and file.suffix == ".py"}
        )

    # The settings for reading have released names, and serve the graphs and series of every suite.

    def reading(self, graph: str) -> dict[str, Any]:
        """The settings of `dicut.read` for the graph of this name."""
        read = dict(self.settings[GRAPH_SETTINGS]["read"])
        own = {str(name): settings for name, settings in read.pop("per_graph").items()}
        return read | own.get(graph, {})

    @property
    def graphs_read_apart(self) -> list[str]:
        return list(map(str, self.settings[GRAPH_SETTINGS]["read"]["per_graph"]))

    @property
    def series_recipe(self) -> dict[str, Any]:
        return {key: self.settings[SERIES_SETTINGS][key] for key in ("read", "min_coverage", "shrinkage")}


def load_study(config: Mapping[str, Any] | None = None) -> Study:
    """Check the settings, and find every instance and solver that they name."""
    settings = load_settings(config)
    mirror = folders(settings["mirror"])
    solvers: dict[str, Solver] = {}
    members: Members = {}
    operators = register(settings["operators"], "operators", solvers, members)
    algorithms = register(settings["algorithms"], "algorithms", solvers, members)
    if not operators + algorithms:
        raise HeavytailError(
            "setting operators: name at least one, or an algorithm. With `paper: false`, there is no default."
        )
    suites = {name: _instances(name, suite, mirror, members) for name, suite in settings["suites"].items()}
    _use_names(settings, members)
    for name, suite in settings["suites"].items():
        check_names(f"suites.{name}.solvers", suite["solvers"], operators + algorithms)
    check_case("suites", [GRAPH_SETTINGS, SERIES_SETTINGS, "theory", *suites])
    shown = resolved(settings, Word.text_or_usual)  # the parameters, as the report shows them
    return Study(shown, settings, mirror, suites, operators, algorithms, solvers, members)


def _use_names(settings: Settings, members: Members) -> None:
    """Where the settings name solvers or instances, they may have spelled out a default."""
    figures, known = settings["figures"], list(members.values())
    for group in figures, settings[GRAPH_SETTINGS], *settings["suites"].values():
        group["solvers"] = list(dict.fromkeys(name_for(text, known) for text in group["solvers"]))
    for key in "labels", "colours":
        given, figures[key] = (
            figures[key],
            {name_for(str(text), known): value for text, value in figures[key].items()},
        )
        if len(given) > len(figures[key]):
            raise HeavytailError(
                f"setting figures.{key}: two of its keys are spellings of one name. Keep one."
            )


def names_own_file(entry: str | Mapping[str, Any]) -> bool:
    return split_spec(_used(entry))[0] is not None


@contextmanager
def of_setting(setting: str) -> Iterator[None]:
    try:
        yield
    except HeavytailError as error:
        raise HeavytailError(f"setting {setting}: {error}") from error


def _used(entry: str | Mapping[str, Any]) -> str:
    return entry if isinstance(entry, str) else entry["use"]


def register(entries: list[Any], setting: str, solvers: dict[str, Solver], members: Members) -> list[str]:
    written: dict[str, Parameters] = {}
    declared = algorithm_parameters if setting == "algorithms" else _operator_parameters
    with of_setting(setting):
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
                both = (
                    rival.operator if rival.algorithm == EA else rival.algorithm for rival in (other, chosen)
                )
                kind = "operators" if other.algorithm == chosen.algorithm == EA else "solvers"
                raise HeavytailError(f"two {kind} are named {chosen.name!r}: {', '.join(map(str, both))}")
            check_keys(chosen.name, parameters)
            members[setting, chosen.name] = solver_member(
                chosen, as_used(given, parameters, defaults := declared(spec)), defaults
            )
    check_case("operators and algorithms", solvers)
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


def check_names(setting: str, given: Iterable[str], names: list[str]) -> None:
    for name in (name for name in given if name not in names):
        listed = f" Its names are {', '.join(map(repr, names))}." if len(names) <= 20 else ""
        raise HeavytailError(f"setting {setting}: the study has no {name!r}.{suggest(name, names)}{listed}")


def _instances(suite: str, settings: Settings, mirror: Mirror, members: Members) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    written: dict[str, Parameters] = {}
    with of_setting(f"suites.{suite}"):
        keeps_front, entries = measure_of(settings).keeps_front, settings["instances"]
    with of_setting(setting := f"suites.{suite}.instances"):
        choices = (swept(entry, lambda name: needs_of(name, mirror).parameters) for entry in entries)
        for name, given in chain.from_iterable(choices):
            instance = source(name, mirror, given, keeps_front)
            is_known = instance.needs.has_front and instance.constraints.keys() <= {"start"}
            if settings["stop"] == "front" and not is_known:
                raise HeavytailError(f"{instance.name}: {UNKNOWN_FRONT}")
            check_apart(instance.name, given, written)
            if sources.setdefault(slug(instance.name), instance).parameters != instance.parameters:
                raise HeavytailError(f"two different instances are named {instance.name!r}")
            check_keys(instance.name, instance.parameters)
            used = as_used(given, {**instance.parameters, **instance.constraints}, instance.needs.parameters)
            members[setting, instance.name] = Member(instance.name, name, used, instance.needs.parameters)
    for instance in sources.values():
        for file in filter(
            None, [instance.needs.file, *map(Constraints(**instance.constraints).file_of, AMOUNTS)]
        ):
            checked_input(file, setting)
    return sources
