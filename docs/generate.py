"""Renews the generated parts of the reference: `envs/run python docs/generate.py`."""

import inspect
import pkgutil
import re
import textwrap
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any

import yaml

from heavytail import problems
from heavytail.bundle import ROOT
from heavytail.core.parameters import REQUIRED, Declared, declared_by
from heavytail.core.schema import complete, schema
from heavytail.search import laws, operators
from heavytail.search.solvers import Algorithm, algorithm_names, solver
from heavytail.study.settings import load_settings

REFERENCE = ROOT / "docs" / "reference"
BEGIN = "<!-- docs/generate.py writes this part, from the schemas and docstrings. Edit those instead. -->"
END = "<!-- The generated part ends here. -->"

# The sections of python.md, with each public name's path below `heavytail`.
PYTHON = {
    "Finding a good set": "maximize Result instance Problem compiled HeavytailError",
    "Writing an algorithm": "search.view.View",
    "Matroids": "Matroid UniformMatroid PartitionMatroid GraphicMatroid",
    "Operators and exact run times": "operator Operator Chain onemax jump",
    "The paper's two functions": "cut_function MutualInformation",
    "Reading your own data": """data.graph_file.read_graph_file data.graph_file.GraphFile data.graph.Graph
        data.graph_file.read_weighted_edges analysis.features.graph_features
        data.series.read_series data.correlation.correlate""",
    "Reading a study's files": """read_runs core.runfile.Runs read_graph read_correlation
        tables.read_table tables.write_table""",
    "Ranks, gaps and verdicts": """analysis.ranks.cuts_at analysis.ranks.ranks analysis.ranks.average_ranks
        analysis.gaps.gaps_to_best analysis.gaps.comparisons analysis.gaps.footprints analysis.gaps.difficulty
        analysis.claims""",
    "Extending the package": """problems.interface.Instance problems.interface.State problems.interface.helper
        problems.interface.size_after search.solvers.algorithm search.walker.Walker search.mutation.Chance
        bundle""",
}
MEMBERS = {
    "Chain": "log10_time",
    "Chance": "random_set first_set mutation uniform",
    "Graph": "vertices arcs arc_list",
    "Matroid": "rank",
    "MutualInformation": "constrained",
    "Operator": "law log_law from_weights",
    "Runs": "feasible at_budgets final_set front improvements",
    "State": "reset price flip",
    "View": """budget remains spent first_set start fitness feasible
        positions mutation evaluate move cost_after record keep population_size members members_between go_to
        drop fitness_of cost_of bits_of differences is_dominated drop_dominated""",
    "Walker": "remains spent start fitness evaluate move cost_after record",
}
# Classes that a user is handed, or only imitates, so that their arguments are of no interest.
NOT_CALLED = "Chance Graph GraphFile HeavytailError Matroid Result Runs State View Walker"

# A problem tells its parameters only for a valid argument.
SAMPLE_ARGUMENTS = {"graph": "ca-netscience", "data": "demo", "id": "1", "file": __file__}

Rule = dict[str, Any]
BOUNDS = {
    "minimum": "at least",
    "exclusiveMinimum": "above",
    "maximum": "at most",
    "exclusiveMaximum": "below",
}


def settings() -> Iterator[str]:
    """From the schemas, with the defaults that a study gets."""
    rules, defaults = schema()["properties"], load_settings()
    groups = {key: rule for key, rule in rules.items() if rule.get("type") == "object"}
    yield "## General settings"
    yield "\n".join(_setting(key, rule, defaults[key]) for key, rule in rules.items() if key not in groups)
    for key, rule in groups.items():
        yield from _group(key, rule, defaults[key])


def _group(name: str, rule: Rule, defaults: Rule) -> Iterator[str]:
    yield f"## {name}"
    yield f"{rule['description']} {rule.get('propertyNames', {}).get('description', '')}".strip()
    if "properties" not in rule:
        name, rule = f"{name}.<name>", rule["additionalProperties"]
        defaults = complete({}, rule)
    yield "\n".join(_settings_under(name, rule, defaults))
    if "read" in rule["properties"]:
        yield from _group(f"{name}.read", rule["properties"]["read"], defaults["read"])


def _settings_under(name: str, group: Rule, defaults: Rule) -> Iterator[str]:
    for key, rule in group["properties"].items():
        if "properties" not in rule:
            yield _setting(f"{name}.{key}", rule, defaults.get(key, ...))
        elif key != "read":
            yield from _settings_under(f"{name}.{key}", rule, defaults[key])


def _setting(name: str, rule: Rule, default: Any) -> str:
    values = rule.get("items", rule)
    facts = [] if default is ... else [f"Default: {_yaml(default)}."]
    if "enum" in values:
        facts.append(f"Choices: {', '.join(map(_yaml, values['enum']))}.")
    if values.get("type") in ("integer", "number", ["integer", "null"], ["number", "null"]):
        bounds = [f"{words} {values[key]:,}" for key, words in BOUNDS.items() if key in values]
        facts += [f"Range: {' and '.join(bounds)}."] if bounds else []
    return " ".join([f"- **`{name}`**:", rule["description"], *facts])


def _yaml(value: Any) -> str:
    return f"`{yaml.safe_dump([value], default_flow_style=True, width=1000).strip()[1:-1]}`"


def solvers() -> Iterator[str]:
    """From the operators' laws, and the files of `search/algorithms/`."""
    yield "## Operators"
    rows = [
        [f"`{name.format('<β>' if 'beta' in declared_by(law) else '<p>')}`", _prose(law)]
        for name, law in (operators._FAMILIES | {"cyclic": laws.cyclic}).items()
    ]
    yield _table(["name", "which bits it flips"], rows)
    yield "## Algorithms"
    yield _table(["name", "what it does", "parameters and defaults"], map(_algorithm, algorithm_names()))


def _algorithm(name: str) -> list[str]:
    built_in = solver(name)
    built = built_in.definition()
    declared = built.parameters if isinstance(built, Algorithm) else declared_by(built, 2)
    parameters = {**declared, **({"operator": built_in.operator} if built_in.operator else {})}
    summary = _paragraphs(import_module(f"heavytail.search.algorithms.{name}"))[0]
    return [f"`{name}`", " ".join(summary.split()), _parameters(parameters)]


def instances() -> Iterator[str]:
    """From the modules of `problems/` that have a function `load`."""
    rows = []
    for kind in (listed.name for listed in pkgutil.iter_modules(problems.__path__)):
        module = import_module(f"heavytail.problems.{kind}")
        if hasattr(module, "load"):
            argument = SAMPLE_ARGUMENTS.get(getattr(module, "ARGUMENT", ""), "")
            is_declared = kind != "own" and hasattr(module, "needs")
            parameters = module.needs(argument, None).parameters if is_declared else {}
            rows.append([*_prose(module).split(": ", 1), _parameters(parameters)])
    yield _table(["instance", "what is maximized", "parameters and defaults"], rows)


def _parameters(declared: Declared) -> str:
    return ", ".join(
        f"`{name}` (required)" if default is REQUIRED else f"`{name}: {_yaml(default)[1:]}"
        for name, default in declared.items()
    )


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def python() -> Iterator[str]:
    """From the docstrings, which are Markdown with doctests."""
    for section, paths in PYTHON.items():
        yield f"## {section}"
        for path in paths.split():
            yield from _public_name(path)


def _public_name(path: str) -> Iterator[str]:
    module, name = f"heavytail.{path}".rsplit(".", 1)
    definition, title = resolved(path), "problem" if name == "View" else name
    yield f"### {definition.__name__ if inspect.ismodule(definition) else title}"
    if callable(definition) and name not in NOT_CALLED.split():
        call = textwrap.fill(name + _signature(definition), 90, subsequent_indent="    ")
        yield f"```python\nfrom {module} import {name}\n\n{call}\n```"
    paragraphs = _paragraphs(definition)
    yield from (piece for piece in paragraphs if not piece.startswith(">>>"))
    if members := MEMBERS.get(name, "").split():
        yield "Methods and properties:"
        yield "\n".join(
            f"- `{title}.{piece}{_signature(member := getattr(definition, piece))}`: {_prose(member)}"
            for piece in members
        )
    yield from (f"```pycon\n{piece}\n```" for piece in paragraphs if piece.startswith(">>>"))


def resolved(path: str) -> Any:
    """A name of `PYTHON`."""
    return pkgutil.resolve_name(f"heavytail.{path}")


def _signature(function: Any) -> str:
    """Without annotations, since the docstrings say in words what each argument is."""
    if isinstance(function, property):
        return ""
    shown = [
        argument.replace(annotation=argument.empty)
        for argument in inspect.signature(function).parameters.values()
        if argument.name != "self"
    ]
    return re.sub(r"<function .*? at \w+>", "...", str(inspect.Signature(shown)))


def _paragraphs(documented: Any) -> list[str]:
    return inspect.cleandoc(documented.__doc__).split("\n\n")


def _prose(documented: Any) -> str:
    return " ".join(documented.__doc__.split())


PAGES = {"settings.md": settings, "solvers.md": solvers, "instances.md": instances, "python.md": python}


def renewed(page: str) -> str:
    """A page, with what its sources say now between the two marks."""
    text = (REFERENCE / page).read_text(encoding="utf-8")
    before, after = text.split(BEGIN)[0], text.split(END)[1]
    return before + "\n\n".join([BEGIN, *PAGES[page](), END]) + after


if __name__ == "__main__":
    for name in PAGES:
        (REFERENCE / name).write_text(renewed(name), encoding="utf-8")
