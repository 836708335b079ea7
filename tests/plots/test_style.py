import math
from itertools import combinations
from xml.etree import ElementTree

import pytest
from matplotlib.colors import to_rgb

from heavytail.analysis.appearance import Appearance
from heavytail.errors import HeavytailError
from heavytail.plots import style
from heavytail.plots.looks import PAPERS

PAPER = ["fmut_1.5", "fmut_2.5", "fmut_3.5", "pmut_1.5", "pmut_2.5", "pmut_3.5", "unif_1"]


def draw(path, title="title", synthetic=False):
    with style.canvas(path, 3, 2, synthetic=synthetic) as figure:
        figure.suptitle(style.plain(title))
        figure.subplots().plot([1, 2], **style.line("pmut_1.5"))
        style.operator_legend(figure, ["pmut_1.5"])
    return path


def texts(svg):
    return [node.text for node in ElementTree.parse(svg).findall(".//{*}text")]


def test_a_studys_solvers_differ_in_colour_and_also_in_grey():
    names = ["rls", "mine", "pmut_1.1", "pmut_2", "pmut_5", *PAPER, *(f"mine(a={a})" for a in range(20))]
    with style.using(Appearance(order=names)):
        looks = [style.look(name) for name in names]
    assert len({(look.marker, look.fillstyle) for look in looks}) == len(names)
    for one, other in combinations(looks[:13], 2):
        assert math.dist(to_rgb(one.color), to_rgb(other.color)) > 0.25


def test_the_papers_operators_look_the_same_in_every_study():
    with style.using(Appearance(order=["mine", "unif_1"], colours={"pmut_1.5": "red"})):
        assert style.look("unif_1") == PAPERS["unif_1"] != style.look("mine")
        assert style.look("pmut_1.5") == PAPERS["pmut_1.5"]._replace(color="red")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"colours": {"rls": "bleu"}}, "figures.colours.rls: 'bleu' is no colour"),
        ({"labels": {"rls": r"$\bta$"}}, "figures.labels.rls: cannot draw.*Unknown symbol"),
    ],
)
def test_a_wrong_colour_or_formula_is_named(given, message):
    with pytest.raises(HeavytailError, match=message), style.using(Appearance(**given)):
        pass


def test_the_setting_gives_the_width_and_labels_and_drops_the_title_but_not_the_word_synthetic(tmp_path):
    with style.using(Appearance(labels={"pmut_1.5": "power law"}, width=4, titles=False)):
        svg = draw(tmp_path / "f.svg", synthetic=True)
    assert ElementTree.parse(svg).getroot().get("width") == "288pt"
    assert {"power law", "Synthetic data"} <= set(texts(svg)) and "title" not in " ".join(texts(svg))


@pytest.mark.parametrize("name", [r"$\frac{a$", "a$b$c", r"\$x\$", "<b>&amp;", "_é%#{}"])
def test_a_name_is_drawn_as_it_is(tmp_path, name):
    assert name in texts(draw(tmp_path / "f.svg", name))


def test_the_long_names_of_a_sweep_stay_apart():
    solvers = [f"one_plus_lambda_lambda(beta={beta}, max_lambda=100)" for beta in (2, 3)]
    assert [style.label(name, 24) for name in solvers] == [
        "one_…bda(beta=2, max_lambda=100)",
        "one_…bda(beta=3, max_lambda=100)",
    ]
    title = style.panel_title("dicut:socfb-Caltech36(k=20, start=empty)")
    assert title == "dicut:socfb-Caltech36\n(k=20, start=empty)"
    assert style.panel_title("onemax(n=100)") == "onemax(n=100)"


def test_characters_that_the_font_lacks_stay_apart():
    assert style.plain("北京\n") == "<5317><4EAC><A>"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("label", ["Δ-greedy, k ≤ 3²", "$5 & $10", "$5-$10", "_50% of $"])
def test_a_label_without_a_formula_is_drawn_as_it_is(tmp_path, label, caplog):
    with style.using(Appearance(labels={"pmut_1.5": label})):
        assert label in texts(draw(tmp_path / "f.svg")) and not caplog.text


def test_a_price_beside_a_formula_stays_text():
    with style.using(Appearance(labels={"a": r"$5 for $\beta$"})):
        assert style.label("a") == r"\$5 for $\beta$"


@pytest.mark.filterwarnings("error")
def test_each_label_or_name_with_a_missing_character_is_named_once(tmp_path, caplog):
    name = "京(a=1, long_parameter=2)"
    with style.using(Appearance(labels={"pmut_1.5": "in 北 $x_北$"})):
        draw(tmp_path / "f.png", style.panel_title(name).replace("\n", ""))
    first, second = caplog.messages
    assert f"'京' (U+4EAC) of '{name}'" in first and "'北' (U+5317) of 'in 北 $x_北$'" in second


def test_only_synthetic_figures_say_so(tmp_path):
    assert "title (synthetic data)" in texts(draw(tmp_path / "a.svg", synthetic=True))
    assert "synthetic" not in draw(tmp_path / "b.svg").read_text()


@pytest.mark.parametrize("ext", ["pdf", "png", "svg"])
def test_bytes_do_not_depend_on_the_date(tmp_path, monkeypatch, ext):
    first = draw(tmp_path / f"a.{ext}").read_bytes()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000")
    assert draw(tmp_path / f"b.{ext}").read_bytes() == first
