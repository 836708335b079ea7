"""The package and its rules are as docs/contribute/architecture.md says."""

import ast
import re
from importlib import import_module

import pytest

from heavytail.bundle import ROOT
from heavytail.runtime.fingerprint import PACKAGE, module_file

PAGE = (ROOT / "docs/contribute/architecture.md").read_text(encoding="utf-8")
ROWS = dict(re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", PAGE, re.MULTILINE))
ALLOWED = {folder: re.findall(r"`(.+?)`", others) for folder, others in ROWS.items()}
RULES = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("workflow/rules/**/*.smk"))


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file}: fingerprints do not follow relative imports"
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if module_file(name).exists() else node.module


def test_a_folder_may_import_only_those_above_it_in_the_table():
    assert set(ALLOWED) == {file.parent.name for file in PACKAGE.glob("*/__init__.py")}
    for place, others in enumerate(ALLOWED.values()):
        assert set(others) <= set(list(ALLOWED)[:place])
    assert list(ALLOWED)[-1] == "paper"


@pytest.mark.parametrize("folder", ALLOWED)
def test_imports_go_one_way(folder):
    allowed = {folder, *ALLOWED[folder], "core", "errors", "bundle", "tables"}
    allowed |= {"library"} if folder in ("commands", "paper") else set()
    wrong = [
        (str(file.relative_to(PACKAGE)), module)
        for file in (PACKAGE / folder).rglob("*.py")
        for module in imports(file)
        if module.startswith("snakemake")
        or (module.startswith("heavytail.") and module.split(".")[1] not in allowed)
    ]
    assert not wrong


@pytest.mark.parametrize(
    "path",
    [
        "analysis.claims:verdict",
        "analysis.ranks:average_ranks",
        "bundle:ROOT",
        "data.correlation:correlate",
        "data.graph_file:read_graph_file",
        "data.series:read_series",
        "errors:HeavytailError",
        "problems.interface:Instance",
        "search.mutation:Chance",
        "search.solvers:algorithm",
        "search.walker:Walker",
        "tables:read_table",
        "theory.chain:Chain",
    ],
)
def test_the_import_paths_of_earlier_releases_still_work(path):
    module, name = path.split(":")
    assert hasattr(__import__(f"heavytail.{module}", fromlist=[name]), name)


@pytest.mark.parametrize("function", sorted(set(re.findall(r'"((?:paper\.)?jobs\.\w+:\w+)"', RULES))))
def test_each_function_that_a_rule_calls_exists(function):
    module, name = function.split(":")
    assert callable(getattr(import_module(f"heavytail.{module}"), name))


def test_the_rules_leave_snakemakes_private_state_to_one_module():
    assert set(re.findall(r"\bworkflow\.(\w+)(?!\w|\")", RULES)) == {"configfiles", "current_basedir"}
