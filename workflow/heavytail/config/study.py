"""A study: checked settings, with the names in them resolved."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heavytail.config.settings import Settings, load_settings
from heavytail.core.files import sha256
from heavytail.data.catalog import GraphSource, resolve_graphs
from heavytail.errors import HeavytailError, suggest
from heavytail.search.operators import operator, split_spec


@dataclass(frozen=True)
class Study:
    """What the rules need to know before any job runs."""

    settings: Settings
    mirror: Path | None
    graphs: dict[str, GraphSource]  # by slug
    operators: list[str]  # names, in the order of the settings
    theory_operators: list[str]
    specs: dict[str, str]  # name → what `operator` takes

    def operator_spec(self, name: str) -> str:
        """What `operator` takes for a name. Built-in operators need not be in the settings."""
        return self.specs.get(name, name)

    def operator_version(self, name: str) -> str:
        """Changes when the user's file that defines the operator does."""
        file, _ = split_spec(self.operator_spec(name))
        return sha256(file)[:16] if file else "built-in"

    def graph_recipe(self, slug: str) -> dict[str, Any]:
        """The arguments of `generate_graph` or `prepare_graph`."""
        source = self.graphs[slug]
        if source.synthetic:
            return {"name": source.name, "seed": self.settings["seed"]}
        read = dict(self.settings["dicut"]["read"])
        read |= {str(name): own for name, own in read.pop("per_graph").items()}.get(source.name, {})
        origin = source.path.name if source.path else source.url
        return {"name": source.name, "source": origin, "edges": source.edges, "read": read}


def load_study(config: Mapping[str, Any] | None = None) -> Study:
    """Check the settings, and find every graph and operator that they name."""
    settings = load_settings(config)
    for part in ("dicut", "mi"):
        settings[part]["budgets"] = sorted(set(settings[part]["budgets"]))
    settings["mi"]["k"] = sorted(set(settings["mi"]["k"]))

    mirror = Path(settings["mirror"]).expanduser() if settings["mirror"] else None
    specs: dict[str, str] = {}
    operators = _register(settings["operators"], "operators", specs)
    # A user's own operator belongs in every table, also where the theory lists its operators apart.
    own = [spec for spec in settings["operators"] if split_spec(spec)[0]]
    theory = _register([*settings["theory"]["operators"], *own], "theory.operators", specs)
    graphs = resolve_graphs(settings["dicut"]["graphs"], mirror)
    names = [graph.name for graph in graphs.values()]
    for name in map(str, settings["dicut"]["read"]["per_graph"]):
        if graphs and name not in names:
            raise HeavytailError(
                f"setting dicut.read.per_graph: {name!r} is no graph of this study.{suggest(name, names)}"
            )
    return Study(settings, mirror, graphs, operators, theory, specs)


def _register(entries: list[str], setting: str, specs: dict[str, str]) -> list[str]:
    names = []
    for spec in entries:
        try:
            name = operator(spec).name
        except HeavytailError as error:
            raise HeavytailError(f"setting {setting}: {error}") from error
        if specs.setdefault(name, spec) != spec:
            raise HeavytailError(
                f"setting {setting}: two operators are named {name!r}: {specs[name]}, {spec}"
            )
        names.append(name)
    return list(dict.fromkeys(names))
