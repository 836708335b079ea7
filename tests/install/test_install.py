"""Both routes without a network, on the packages at hand. routes.py is the full form."""

import shutil
import site
import sys
import zipfile

import pytest
import yaml

from heavytail.bundle import ROOT
from heavytail.tables import read_table
from tests.install.routes import build_wheel, call, run_installed

OWN = ["Snakefile", "config", "resources", "workflow"]
BUILD = ["pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore", "envs"]


@pytest.fixture
def source(tmp_path):
    """What a build reads, without downloads and results."""
    copy = tmp_path / "source"
    copy.mkdir()
    for name in OWN + BUILD:
        if (ROOT / name).is_file():
            shutil.copy(ROOT / name, copy)
        else:
            skipped = ["graphs", "no2"] if name == "resources" else ["__pycache__"]
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns(*skipped))
    return copy


def bundled(wheel):
    return {name.partition("heavytail/bundled/")[2] for name in zipfile.ZipFile(wheel).namelist()} - {""}


def test_the_wheel_holds_the_workflow_and_the_reference_but_no_downloads(source, tmp_path):
    files = [file for name in OWN for file in [source / name, *(source / name).rglob("*")] if file.is_file()]
    names = {file.relative_to(source).as_posix().replace("workflow/profiles", "profiles") for file in files}
    before = bundled(wheel := build_wheel(source, tmp_path / "before"))
    assert "heavytail/py.typed" in zipfile.ZipFile(wheel).namelist()
    assert {name for name in names if not name.startswith("workflow/heavytail/")} <= before
    assert "envs/environment.yaml" in before

    for name in (
        "resources/graphs/a.zip",
        "resources/no2/a.csv",
        "results/demo/a",
        "results/reference/report/a.html",
        "results/reference/tables/a.csv",
    ):
        (source / name).parent.mkdir(parents=True)
        (source / name).touch()
    assert bundled(build_wheel(source, tmp_path / "after")) - before == {"results/reference/tables/a.csv"}


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=pytest.mark.thorough)])
def test_an_installation_runs_the_settings_that_init_copied(source, tmp_path, route):
    if route == "git":
        call("git", "init", cwd=source)
        call("git", "add", ".", cwd=source)
        author = [
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            "-c",
            "commit.gpgsign=false",
        ]
        call("git", *author, "commit", "--message", "all", cwd=source)
    wanted = f"git+{source.as_uri()}" if route == "git" else build_wheel(source, tmp_path)
    venv, study = tmp_path / "venv", tmp_path / "my study"
    call(sys.executable, "-m", "venv", "--without-pip", venv)
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "pinned.pth").write_text("\n".join(site.getsitepackages()))
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    call(venv / "bin/python", "-m", "pip", "install", *offline, wanted)
    shutil.rmtree(source)

    call(venv / "bin/heavytail", "init", study)
    own = study / "config/config.yaml"
    settings = yaml.safe_load(own.read_text()) | {"study": "mine"}
    settings["dicut"]["graphs"] = ["cliques-300"]
    own.write_text(yaml.safe_dump(settings))
    log = run_installed(venv, study, "results/mine/tables/graphs.csv", "--cores", "1", "--printshellcmds")
    assert f"{venv}/bin/python" in log
    assert read_table(study / "results/mine/tables/graphs.csv")["vertices"].tolist() == [300]
