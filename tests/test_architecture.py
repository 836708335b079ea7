"""The package is as docs/architecture.md says."""

import ast
import re
import shutil

from heavytail.bundle import ROOT
from heavytail.core.fingerprint import PACKAGE, module_file
from heavytail.tables import read_table

PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
ALLOWED = {
    folder: [folder, "core", "errors", "bundle", "tables", *re.findall(r"`(.+?)`", others)]
    for folder, others in re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", PAGE, re.MULTILINE)
}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file}: fingerprints do not follow relative imports"
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if module_file(name).exists() else node.module


def test_imports_go_one_way():
    assert set(ALLOWED) == {file.parent.name for file in PACKAGE.glob("*/__init__.py")}
    wrong = [
        (str(file.relative_to(PACKAGE)), module)
        for folder, allowed in ALLOWED.items()
        for file in (PACKAGE / folder).rglob("*.py")
        for module in imports(file)
        if module.startswith(("heavytail.", "snakemake"))
        and not any(f"{module}.".startswith(f"heavytail.{name}.") for name in allowed)
    ]
    assert not wrong


def test_a_new_problem_and_a_new_algorithm_are_one_file_each(tmp_path, snakemake):
    ignored = shutil.ignore_patterns(".*", "results", "tests", "graphs", "no2", "gset")
    checkout = shutil.copytree(ROOT, tmp_path / "checkout", ignore=ignored)
    for name, code in re.findall(r"```python\n# (\S+)\n(.*?)```", PAGE, re.DOTALL):
        (checkout / "workflow" / "heavytail" / name).write_text(code)
    suite = {"instances": ["ones:12"], "runs": 1, "budgets": [500]}
    config = {"operators": [], "algorithms": ["strict"], "suites": {"new": suite}}
    snakemake(tmp_path, table := "results/demo/tables/new/runs.csv", config=config, root=checkout)
    assert read_table(tmp_path / table).values.tolist() == [["ones:12", "strict", 0, 500, 12]]
