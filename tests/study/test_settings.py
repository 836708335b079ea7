import pytest

from heavytail.bundle import ROOT
from heavytail.errors import HeavytailError
from heavytail.study.file import read_config
from heavytail.study.settings import load_settings
from tests.study.planning import plan_of


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"oprators": []}, "unknown setting 'oprators'. Did you mean 'operators'"),
        ({"dicut": {"budget": [5]}}, "unknown setting 'dicut.budget'. Did you mean 'budgets'"),
        ({"dicut": {"direction": "boht"}}, "dicut.direction.*Did you mean 'both'"),
        ({"dicut": {"graphs": ["socfb-cornel5"]}}, "Did you mean 'socfb-Cornell5'"),
        ({"dicut": {"graphs": ["paper76"]}}, "Did you mean 'paper67'"),
        ({"dicut": {"graphs": ["mirror"]}}, "--config mirror="),
        ({"dicut": {"budgets": [0]}}, "dicut.budgets: 0 is less than the minimum of 1"),
        ({"dicut": {"budgets": [10.0]}}, "dicut.budgets"),
        ({"dicut": {"budgets": ["10.000"]}}, "dicut.budgets"),
        ({"dicut": {"runs": 2.5}}, "dicut.runs"),
        ({"mi": {"k": [0]}}, "mi.k: 0 is less"),
        ({"operators": ["pmut_1.0"]}, "operators.*β must be above 1"),
        ({"suites": {"a": {"instances": [], "solvers": ["unif1"]}}}, "suites.a.solvers.*mean 'unif_1'"),
        ({"figures": {"solvers": ["rsl"]}, "algorithms": ["rls"]}, "figures.solvers.*mean 'rls'"),
        ({"figures": {"labels": {"grid-90": "Grid"}}}, "figures.labels.*mean 'grid-900'"),
        ({"study": "../elsewhere"}, "study"),
        ({"study": "reference"}, "study"),
        ({"mi": {"runs": None}}, "mi.runs: has no value"),
    ],
)
def test_bad_settings_are_refused_by_name(config, message):
    with pytest.raises(HeavytailError, match=message):
        plan_of(config)


def test_a_setting_that_can_mean_only_one_thing_takes_any_form_of_it():
    given = {
        "study": 2026,
        "mirror": "",
        "formats": "png",
        "dicut": {"runs": "5", "budgets": ["1e5", "10"]},
    }
    settings = load_settings(given)
    assert (settings["study"], settings["mirror"], settings["formats"]) == ("2026", None, ["png"])
    assert (settings["dicut"]["runs"], settings["dicut"]["budgets"]) == (5, [10, 100_000])
    assert settings["dicut"]["direction"] == "stored"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dicut:\n  runs: 5\ndicut:\n  direction: both\n", "line 3: 'dicut' is set twice"),
        ("dicut:\n  budgets: [10,050]\n", "line 2: 10,050"),
        ("seed: 010\n", "line 1: the number 010"),
        ("dicut:\n  budgets: [10.000]\n", "line 2: the number 10.000"),
        ("dicut:\n  budgets: [2,500]\n", "line 2: 2,500"),
        ("dicut:\n\truns: 5\n", "line 2: not valid YAML"),
        ("seed: 1\nstudy: Zürich\n", "line 2: Snakemake reads only UTF-8"),
        ("", "holds no settings"),
    ],
)
def test_a_faulty_or_ambiguous_config_file_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "config.yaml").write_text(text, encoding="cp1252")
    with pytest.raises(HeavytailError, match=message):
        load_settings(read_config(tmp_path / "config.yaml"))


def test_a_list_without_spaces_is_no_thousands_separator(tmp_path):
    (tmp_path / "config.yaml").write_text("mi:\n  k: [200,250,300]\n  min_coverage: 0.750\n")
    mi = load_settings(read_config(tmp_path / "config.yaml"))["mi"]
    assert (mi["k"], mi["min_coverage"]) == ([200, 250, 300], 0.75)


def test_two_graphs_with_one_name_are_refused_but_one_graph_may_be_named_twice(tmp_path):
    files = [tmp_path / "roads.csv", tmp_path / "Roads.mtx.gz"]
    for file in files:
        file.touch()
    assert list(plan_of({"dicut": {"graphs": [str(files[0])] * 2}}).cut.graphs) == ["roads"]
    with pytest.raises(HeavytailError, match=r"two graphs are named.*roads\.csv.*Roads\.mtx\.gz"):
        plan_of({"dicut": {"graphs": list(map(str, files))}})


@pytest.mark.parametrize(("name", "graphs"), [("paper", 67), ("full", 123)])
def test_the_paper_configs_have_the_papers_sizes(name, graphs):
    study = plan_of(read_config(ROOT / "config" / f"{name}.yaml"))
    assert (len(study.cut.graphs), len(study.study.operators), len(study.settings["mi"]["k"])) == (
        graphs,
        7,
        14,
    )


@pytest.mark.parametrize("name", ["{x}.txt", "<b>.txt"])
def test_a_path_that_snakemake_would_rewrite_is_refused(tmp_path, name):
    (tmp_path / name).touch()
    with pytest.raises(HeavytailError, match=r"dicut\.graphs: .*Rename it"):
        plan_of({"dicut": {"graphs": [str(tmp_path / name)]}})


def test_a_study_name_with_a_combining_accent_is_the_same_study():
    assert load_settings({"study": "Zu\u0308rich"})["study"] == "Z\u00fcrich"
