"""A value stays what was written, in a file, after --config and in Python."""

from pathlib import Path
from types import SimpleNamespace

import pytest
import snakemake.cli
from snakemake.settings.types import ConfigSettings

from heavytail.core.written import read_assignment, unquoted
from heavytail.errors import HeavytailError
from heavytail.study.from_snakemake import check_forwarding, written_config
from heavytail.study.study import load_study

CODE = """
from heavytail import Problem

def p(free=None, flag=True, count=3, rate=0.5, mode="auto", version="1.9", sizes=(1, 2), sites=["007"]):
    return Problem(len, 3)

def mine(problem, rng, free=None): pass
def Mine(problem, rng): pass
def two(n, sizes=(1, 2)): return {1: 1}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "my.py").write_text(CODE)
    monkeypatch.chdir(tmp_path)


def study_of(text=None, arguments=(), part=lambda config: config):
    """With Snakemake's own reading. `part` gives the config of a module."""
    files = [] if text is None else [Path("s.yaml")]
    for file in files:
        file.write_text(text, encoding="utf-8")
    given = ConfigSettings(snakemake.cli.parse_config(arguments), files, list(arguments))
    workflow = SimpleNamespace(config_settings=given)
    return load_study(written_config(part(given.overwrite_config), given.configfiles, workflow, snakemake))


@pytest.fixture(params=["file", "--config"])
def study(request):
    def load(name, value):
        return (
            study_of(f"{name}: {value}") if request.param == "file" else study_of(None, [f"{name}={value}"])
        )

    return load


@pytest.fixture
def instances(study):
    def load(parameters):
        suite = f"{{s: {{instances: [{{use: my.py:p, with: {{{parameters}}}}}]}}}}"
        return list(study("suites", suite).suites["s"].values())

    return load


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ('free: "1.10"', "1.10"),
        ("free: 'no'", "no"),
        ("free: 2019-01-01", "2019-01-01"),
        ("free: 1e5", 100_000),
        ("free: 1e-3", 0.001),
        ("free: 1_000", 1000),
        ("free: [[0, 3]]", [0, 3]),
        ("free: {a: [1, '1', off]}", {"a": [1, "1", False]}),
        ("flag: no", False),
        ("count: 1e1", 10),
        ("count: null", None),
        ("rate: 1", 1.0),
        ("rate: 0.10", 0.1),
        ("mode: 7", 7),
        ("mode: false", False),
        ("version: 1.10", "1.10"),
        ("version: 2", "2"),
        ("sizes: [[0, 3]]", [0, 3]),
        ("sites: [[001, 2_1]]", ["001", "2_1"]),
    ],
)
def test_a_function_gets_what_was_written(instances, written, value):
    (instance,) = instances(written)
    assert repr([*instance.parameters.values()]) == repr([value])


@pytest.mark.parametrize(
    "label", ["1.10", "007", "2_1", "1:30", "2019-01-01", "no", "null", "1e3", "0x1F", "7"]
)
def test_a_label_is_its_text(instances, label):
    (instance,) = instances(f"forbidden: [{label}], capacity: 1, costs: {{{label}: 0.10}}")
    assert [*map(str, instance.constraints["forbidden"])] == [label]
    assert instance.name == f"my.py:p(capacity=1, costs={{{label}: 0.1}}, forbidden=[{label}])"


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("free: 007", "(line 1|--config suites): the number 007 can be read in two ways"),
        ("free: 2_1", "the number 2_1"),
        ("count: 1:30", "the number 1:30"),
        ("mode: no", '(line 1|--config suites): no may be text or not.*Write "no"'),
        ("flag: 'false'", "flag of my.py:p is the text 'false'"),
        ("flag: n", "is the text 'n'"),
        ("count: '4'", "Write the number without quotes"),
        ("sizes: [0, 3]", r"Write \[\[0, 3\]\] for one list"),
        ("free: [1.1, 1.10]", "free: 1.1 and free: 1.10 are both named"),
        ("free: [1, 1.0]", "both named"),
        ("free: [1, '1']", "both named"),
        ("flag: [1, true]", "both named"),
        ("free: {1: 2}", "the key 1 would reach your function as text"),
        ("forbidden: [0, 1, 0]", "not a mask"),
        ("count: 1, count: 2", "'count' is set twice"),
    ],
)
def test_two_meanings_are_refused(instances, written, message):
    with pytest.raises(HeavytailError, match=message):
        instances(written)


def test_an_unusual_spelling_without_a_telling_default_is_pointed_out(instances, caplog):
    assert [instance.parameters["free"] for instance in instances("free: [0.05, 0.250]")] == [0.05, 0.25]
    assert 'gets 0.250 as 0.25. Write "0.250"' in caplog.text and "0.05" not in caplog.text


def test_names_are_those_of_the_releases(instances, study):
    written = "count: [3, 1e1], rate: 2.0, k: ['2', null], start: empty, flag: yes"
    assert [instance.name for instance in instances(written)] == [
        "my.py:p(rate=2, k=2, start=empty)",
        "my.py:p(rate=2, start=empty)",
        "my.py:p(count=10, rate=2, k=2, start=empty)",
        "my.py:p(count=10, rate=2, start=empty)",
    ]
    assert study("operators", "[{use: pmut, with: {beta: [1.50, '2']}}]").operators == ["pmut_1.5", "pmut_2"]
    suites = study("suites", "{s: {instances: [{use: onemax, with: {n: '1e2'}}]}}").suites
    assert [instance.name for instance in suites["s"].values()] == ["onemax(n=100)"]


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("algorithms", "[my.py:mine, my.py:Mine]", "'mine' and 'Mine' would share their files"),
        ("suites", "{a: {instances: []}, A: {instances: []}}", "'a' and 'A' would share"),
        ("algorithms", "[{use: my.py:mine, with: {free: 1}}, {use: my.py:mine, with: {free: 1.0}}]", "both"),
        ("operators", "[{use: my.py:two, with: {sizes: [1, 3]}}]", "one value or a sweep"),
    ],
)
def test_entries_never_merge(study, name, value, message):
    with pytest.raises(HeavytailError, match=message):
        study(name, value)


@pytest.mark.parametrize("name", ["2_1", "007", "1.10", "1e3", "no", "2019-01-01"])
def test_a_study_has_the_name_that_was_written(study, name):
    assert study("study", name).settings["study"] == study("study", f'"{name}"').settings["study"] == name


def test_a_setting_takes_the_meaning_that_it_has_use_for(study):
    written = (
        "{runs: 1e2, read: {pollutant: NO, valid_flags: [yes, 01], station_from_file: yes, sheet: 'null'}}"
    )
    mi = study("mi", written).settings["mi"]
    read = [mi["read"][key] for key in ("pollutant", "valid_flags", "station_from_file", "sheet")]
    assert repr([mi["runs"], *read]) == repr([100, "NO", ["yes", "01"], True, "null"])
    assert study("dicut", "{read: {columns: [2, '3']}}").settings["dicut"]["read"]["columns"] == [2, "3"]
    assert [study("mirror", word).settings["mirror"] for word in ("null", "None", "")] == [None] * 3


def test_the_command_line_goes_over_the_file():
    study = study_of("study: 2_1\ndicut: {runs: 4, direction: both}", ['dicut="{runs: 5}"', "seed=010"])
    dicut = study.settings["dicut"]
    assert (study.settings["study"], study.settings["seed"], dicut["runs"], dicut["direction"]) == (
        "2_1",
        10,
        5,
        "both",
    )


def test_a_module_gets_the_words_of_its_part_and_the_changes_from_python():
    text = "study: theirs\nours: {study: 2_1, seed: 4, mi: {runs: 2, read: {pollutant: NO}}}"

    def part(config):
        return config["ours"] | {"seed": 5, "mi": config["ours"]["mi"] | {"runs": 3}}

    settings = study_of(text, part=part).settings
    mi = settings["mi"]
    assert (settings["study"], settings["seed"], mi["runs"], mi["read"]["pollutant"]) == ("2_1", 5, 3, "NO")
    with pytest.raises(HeavytailError, match="either may be this module's"):
        study_of("a: {study: 2_1}\nb: {study: 21}", part=lambda config: config["a"])


@pytest.mark.parametrize(
    ("text", "seed"),
    [
        ('{"seed":\t1e3}', 1000),
        ("__use_yte__: true\nseed: ?2 + 3", 5),
        ("<<: {seed: 6}", 6),
        ("seed: '7'", 7),
    ],
)
def test_json_templates_and_merges_are_read(text, seed):
    assert study_of(text).settings["seed"] == seed


@pytest.mark.parametrize("text", ["#", "%Y-%m", "|", "-", "a #b", "[A-Z]+"])
def test_an_assignment_takes_other_text_whole(text):
    assert read_assignment(f"x={text}", "--set") == ("x", text)
    assert read_assignment("x=1.10", "--set") == ("x", unquoted("1.10"))


def test_arguments_that_would_change_on_their_way_to_a_cluster_are_refused():
    def forward(*arguments):
        check_forwarding(SimpleNamespace(config_settings=ConfigSettings(config_args=arguments)))

    forward('a={b: "1.10"}', "a={b: 'Zürich'}")
    for argument in ("""a={b: '1', c: "2"}""", "a=$x", r"a=\beta"):
        with pytest.raises(HeavytailError, match="Put it in a config file"):
            forward(argument)


def test_pythons_none_is_no_text():
    instance = {"use": "my.py:p", "with": {name: unquoted("None") for name in ("free", "count")}}
    (source,) = load_study({"suites": {"a": {"instances": [instance]}}}).suites["a"].values()
    assert source.parameters == {"count": None}
