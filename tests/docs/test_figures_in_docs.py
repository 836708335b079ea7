"""The figures in the manual are those of results/reference/ and the folders in docs/findings/.

A function under `@page(...)` yields figures from the tracked tables: those that stand together in one
paragraph, in any words and order, or else the cells of a table's `row`.
"""

import re
from functools import cache

import numpy as np
import pytest

from heavytail.bundle import ROOT
from heavytail.paper.theory.large_instances import large_guarantees_table
from heavytail.search.operators import operator
from heavytail.tables import read_table

CHECKS = []
HEAVY = {f"{kind}_{beta}" for kind in ("pmut", "fmut") for beta in (1.5, 2.5, 3.5)}
REDRAWN = {f"fmut_{beta}_redraw" for beta in (1.5, 2.5, 3.5)}
SHORT, LONG = 10_000, 100_000


def page(name):
    def register(check):
        CHECKS.append(pytest.param(name, check, id=f"{name}:{check.__name__}"))
        return check

    return register


@cache
def table(name):
    return read_table(ROOT / "results" / "reference" / "tables" / f"{name}.csv")


def row(*cells):
    return ("".join(f"| {cell} " for cell in cells) + "|",)


@page("docs/reproduce/theory.md")
def lemma_constants():
    largest = table("lemma_constants").groupby(["statement", "problem", "n"])["log10_constant"].max()
    cases = {
        ("lemma_2", "jump"): ("Jump", ".2g"),
        ("lemma_2", "needle"): ("needle", ".2g"),
        ("lemma_2_repaired", "jump"): ("Jump", ".2g"),
        ("lemma_3", "onemax"): ("OneMax", ".3f"),
        ("lemma_4", "jump"): ("Jump", ".3f"),
        ("corollary_1", "jump"): ("Jump, m ≤ n/2", ".3f"),
    }
    for case, (problem, digits) in cases.items():
        yield row(problem, *(f"{10 ** largest[*case, n]:{digits}}".replace("+", "") for n in (20, 100, 1000)))


@page("docs/reproduce/theory.md")
def exact_times():
    times = table("runtimes")
    onemax = times.query("problem == 'onemax' and n == 1000").set_index("operator")["log10_exact"]
    jump = table("jump_sweep").query("n == 1000").set_index(["operator", "m"])["log10_exact"]
    for name in [*onemax.index.drop("pmut_2.5"), "best_static"]:
        start = (f"`{name}`", f"{10 ** onemax[name]:,.0f}") if name in onemax else ("best static rate", "")
        yield row(*start, *(f"{jump[name, m]:.2f}" for m in (2, 500, 999)))
    simulated = times[times["runs"] > 0]
    errors = (simulated["mean"] - 10 ** simulated["log10_exact"]).abs() / simulated["standard_error"]
    yield len(errors), f"{np.mean(errors <= 2):.0%}", np.ceil(10 * errors.max()) / 10


@page("docs/reproduce/theory.md")
def guarantees():
    summary = table("guarantee_summary")
    pmut = summary[summary["operator"].str.startswith("pmut")]
    assert not pmut["missed"].any()
    share = np.ceil(1e4 * (pmut["mean_evaluations"] / pmut["bound"]).max()) / 100
    yield f"{pmut['runs'].sum():,}", f"{share}%"

    largest = summary[summary["n"] == 20]
    kinds = largest["problem"].map({"directed_cut": 0, "coverage": 0, "directed_star": 1}).fillna(2)
    ratios = largest.groupby(["operator", kinds]).agg({"mean_ratio": "mean", "min_ratio": "min"})
    cells = {case: "{:.3f} ({:.3f})".format(*its).replace("1.000", "1") for case, its in ratios.iterrows()}
    left_out = ["cmut_0.5", "cyclic", "fmut_3.5", "pmut_2.5", "unif_1_plain", "unif_1_shift"]
    for name in sorted(set(largest["operator"]).difference(left_out)):
        yield row(f"`{name}`", *(cells.get((name, kind), "") for kind in range(3)))

    star = largest[largest["problem"] == "directed_star"]
    unif = star[star["operator"].str.startswith("unif")]
    yield unif["missed"].sum(), unif["runs"].sum(), "`unif_1`"
    assert not star[star["operator"].str.match("[pfc]mut|cyclic")]["missed"].any()


@page("docs/reproduce/theory.md")
def guessing():
    """These are exact, and the same in every study."""
    for _, first in large_guarantees_table(["pmut_1.5"], runs=1, epsilon=0.1, seed=1).iterrows():
        yield row(*(f"{each:.0e}".replace("+", "") for each in (1 / first["guess_chance"], first["bound"])))


@page("docs/reproduce/results.md")
def outlier():
    planes = table("pca_comparison").query("graph == 'web-BerkStan'").set_index(["variant", "scale"])
    for variant in ("published", "published_sample"):
        its = (planes.loc[variant, scale] for scale in ("raw", "log"))
        yield row(*(f"{plane['distance']:.1f}, rank {plane['distance_rank']:.0f}" for plane in its))


def parts(claim):
    return table("claim_parts").query("id == @claim").set_index("part")


def controls():
    return table("controls").set_index(["evaluations", "control"])


@page("README.md")
def headline():
    leads = controls()["mean_lead"][LONG].filter(like="redraw")
    yield f"{leads.min():.2f}%", f"{leads.max():.2f}%"
    yield map("{:.1f}".format, parts("ranks_100000").loc["unif_1", ["estimate", "paper"]])
    yield controls()["losses"][1000, "unif_8"], len(table("graphs"))


@page("docs/findings/paper.md")
def verdicts_and_ranks():
    text = (ROOT / "docs/findings/paper.md").read_text(encoding="utf-8")
    said = re.findall(r"^\| .*? \| ((?:not |partly )?reproduced|inconclusive) \|", text, re.MULTILINE)
    assert said == list(table("findings")["verdict"])
    yield len(table("graphs")), f"{table('stations')['kept'].sum():,}", len(table("extra_graphs"))
    short, long = parts("ranks_10000"), parts("ranks_100000")
    for name in short.index:
        yield row(
            f"`{name}`", *(f"{its.estimate[name]:.1f} ({its.paper[name]:.1f})" for its in (short, long))
        )
    furthest = (f"{abs(short[size] - short['paper']).max():.1f}" for size in ("large", "small"))
    yield f"{table('claims').set_index('id')['share']['ranks_10000']:.0%}", *furthest
    yield map("{:.1f}".format, long.loc["unif_1", ["paper", "small", "large"]])


@page("docs/findings/paper.md")
def gaps_and_controls():
    for statistic, gaps in read_table(ROOT / "results/reference/paper/table3.csv").groupby("statistic"):
        yield row(statistic, *(f"{gap.gap:z.1f} ({gap.published:.1f})" for gap in gaps.itertuples()))
    for beta in (1.5, 2.5, 3.5):
        leads = (
            controls()["mean_lead"][at, f"fmut_{beta}{end}"]
            for at in (SHORT, LONG)
            for end in ("", "_redraw")
        )
        yield row(f"`pmut_{beta}`", *(f"{lead:.2f}".replace("-", "−") for lead in leads))
    wins, losses = controls()["wins"], controls()["losses"]
    yield wins[1000, "unif_1"], losses[1000, "unif_8"], wins[LONG, "unif_8"]


@page("docs/findings/paper.md")
def rates():
    fits = table("rate_fit").set_index(["lean", "rate"])
    (best,) = fits.index[fits["fitted"]]
    yield f"{best[1]}/n", *(f"{fits['error'][each]:.2f}" for each in (best, ("random", 1), ("large", 5)))
    tests = table("rate_tests").query("fitted").groupby("outcome")["id"].agg(set)
    assert tests["unclear"] == {"total_gap_mean_10000", "total_gap_mean_100000", "footprint_unif"}
    assert tests["disagrees"] == {"socfb_hard", "mi_small_k"}


@page("docs/findings/paper.md")
def optima():
    yield table("optima")["proven"].sum(), len(table("optima"))
    short, long = (its for _, its in table("ratios").query("scope == 'proven'").groupby("evaluations"))
    lowest = short["lowest_ratio"].min(), long["lowest_ratio"].min()
    yield map("{:.2f}".format, lowest)
    yield map("{:.3f}".format, long["mean_ratio"].agg(["min", "max"]))
    yield map("{:.0%}".format, long["optimal_share"].agg(["min", "max"]))


@page("docs/findings/paper.md")
def information():
    spread = table("claim_parts").query("id == 'mi_large_k'")["estimate"].max()
    yield (f"{np.ceil(10 * spread) / 10}%",)
    early = table("mi_summary").query("k == 200 and evaluations == 1000").set_index("operator")["mean"]
    yield (f"−{-early[name]:.0f}" for name in ("unif_1_plain", "unif_1", "pmut_1.5", "pmut_2.5", "pmut_3.5"))
    late = (
        table("mi_summary").query("evaluations == 5000").pivot(index="k", columns="operator", values="mean")
    )
    best, worst = late.idxmax(axis="columns"), late.idxmin(axis="columns")
    assert set(best.loc[:700]) == {"unif_1"} and set(best.loc[750:]) == {"pmut_3.5"}
    assert list(worst.index[worst == "pmut_3.5"]) == list(range(250, 651, 50))
    yield 700, 250, 650, 750, f"{parts('mi_on_top')['estimate']['at 5,000']:.1f} nats"
    assert set(table("best_stations")["method"]) == {"greedy"}
    baselines = table("mi_baselines").query("k == 200").set_index("method")["fitness"]
    best = table("mi_summary").query("k == 200 and evaluations == 5000")["mean"].max()
    yield map("{:.1f}".format, [baselines["greedy"], best, baselines["random"]])


@page("docs/findings/runtimes.md")
def run_times():
    suites = "scaling", "pbo", "max3sat", "fronts"
    scaling, pbo, sat, fronts = (read_table(ROOT / f"docs/findings/runtimes/{suite}.csv") for suite in suites)
    verdicts = [verdict for each in (scaling, pbo, sat, fronts) for verdict in each["verdict"]]
    yield len(verdicts), verdicts.count("agrees")
    for each in scaling, sat:
        yield len(each), f"{each['p_holm'].min():.2f}"
    for times in (times for each in (scaling, sat, fronts) for times in each.itertuples()):
        yield row(
            f"{times.our_time:,.0f}", f"{times.ratio:.3f} ({times.ratio_low:.3f}–{times.ratio_high:.3f})"
        )
    for times in pbo.itertuples():
        ratio = f"{times.ratio:.2f} ({times.ratio_low:.2f}–{times.ratio_high:.2f})"
        yield row(*(f"{time:,.0f}" for time in (times.our_time, times.exact_time, times.their_time)), ratio)


def field(name, suite=""):
    return read_table(ROOT / "docs/findings/field" / suite / f"{name}.csv")


def beaten(suite, budget, by):
    """The solvers that `by` beats in Wilcoxon's test."""
    pairs = field("wilcoxon", suite).query("significant and evaluations == @budget")
    first = pairs.query("operator_a == @by and rank_biserial > 0")["operator_b"]
    return {*first, *pairs.query("operator_b == @by and rank_biserial < 0")["operator_a"]}


def pair(suite, budget, a, b):
    return field("wilcoxon", suite).set_index(["evaluations", "operator_a", "operator_b"]).loc[budget, a, b]


def ratios(budget):
    return field("ratios").query("scope == 'proven' and evaluations == @budget").set_index("operator")


@page("docs/findings/field.md")
def field_ranks():
    tables = [field("average_ranks", suite) for suite in ("", "gset", "coverage")]
    columns = [
        its.set_index("operator")["average_rank"] for each in tables for _, its in each.groupby("evaluations")
    ]

    def cell(ranks, name):
        text = f"{ranks[name]:.1f}" if name in ranks else "–"
        return f"**{text}**" if name == ranks.idxmin() else text

    for name in columns[-1].index:
        yield row(f"`{name}`", *(cell(ranks, name) for ranks in columns))
    yield len(columns[0]), len(columns[-1]), "solvers"


@page("docs/findings/field.md")
def field_wins():
    ranks = field("ranks_over_budget").pivot(index="evaluations", columns="operator", values="average_rank")
    high_rate = ranks.rank(axis="columns")["unif_8"]
    first, last = high_rate.index[high_rate == 1][[0, -1]]
    early = high_rate.loc[:first].index[high_rate.loc[:first] >= 2][-1]
    assert set(ranks.loc[:early].idxmin(axis="columns")) == {"pmut_1.5", "fmut_1.5_redraw"}
    assert (high_rate.loc[first:last] == 1).all()
    yield early, first, f"{last:,}", "`unif_8`"
    yield map("{:.2f}".format, ratios(SHORT)["lowest_ratio"][["pmut_1.5", "unif_1", "rls", "unif_8"]])
    for name in HEAVY | REDRAWN:
        assert "unif_8" in beaten("", LONG, name)
        for budget in (SHORT, LONG):
            assert "rls" in beaten("coverage", budget, name)
            yield f"all {pair('coverage', budget, name, 'rls')['wins']} instances", "`rls`"


@page("docs/findings/field.md")
def field_losses_on_the_cut():
    others = set(ratios(LONG).index) - {"geometric_annealing"}
    assert beaten("", SHORT, "geometric_annealing") == others
    assert beaten("", LONG, "geometric_annealing") == others - {"rls"}
    yield map("{:.2%}".format, ratios(LONG)["mean_ratio"][["geometric_annealing", "pmut_3.5"]])
    assert beaten("", LONG, "pmut_3.5") & {"unif_1", "rls"} == {"unif_1"}
    assert (HEAVY | REDRAWN) - beaten("", LONG, "rls") == {"pmut_3.5"}
    yield f"{pair('', LONG, 'pmut_3.5', 'unif_1')['median_difference']:.3f}%", "`pmut_3.5`"
    yield f"{operator('pmut_3.5').law(1000, 0)[1]:.0%}", "`pmut_3.5`"
    yield map("{:.0%}".format, ratios(LONG)["optimal_share"][["pmut_3.5", "rls"]])
    pairs = [(f"fmut_{beta}_redraw", f"pmut_{beta}") for beta in (1.5, 2.5, 3.5)]
    assert all(fmut in beaten("", LONG, pmut) - beaten("", SHORT, pmut) for fmut, pmut in pairs)


@page("docs/findings/field.md")
def field_losses_on_the_suites():
    tests = field("instance_tests", "gset")
    a_wins, b_wins = (tests["significant"] & side for side in (tests["a12"] > 0.5, tests["a12"] < 0.5))
    winner = tests["operator_a"].where(a_wins, tests["operator_b"].where(b_wins))

    def winners_against(name):
        return set(winner[(tests["operator_a"] == name) | (tests["operator_b"] == name)])

    assert winners_against("geometric_annealing") == {"geometric_annealing"}
    assert not winners_against("rls") & (HEAVY | REDRAWN)
    gaps = field("best_found", "gset").query("evaluations == @LONG").set_index("instance")["gap"]
    assert gaps.pop("maxcut:G1") == 0
    yield f"{gaps.min():.1f}%", f"{gaps.max():.1f}%"
    for budget in (SHORT, LONG):
        assert beaten("coverage", budget, "unif_1") >= HEAVY
        for name in ("greedy", "geometric_annealing", "gsemo", "gsemo_pmut_1.5", "sliding_window_gsemo"):
            assert "unif_1" in beaten("coverage", budget, name)
        for its in ("fmut_2.5_redraw", "unif_1"), ("fmut_3.5_redraw", "unif_1"), ("gsemo", "gsemo_pmut_1.5"):
            assert not pair("coverage", budget, *its)["significant"]
        assert beaten("coverage", budget, "gsemo_unif_1") >= {"gsemo", "gsemo_pmut_1.5", "unif_1"}
    assert len(beaten("coverage", SHORT, "greedy")) == 22
    assert "gsemo_unif_1" in beaten("coverage", SHORT, "sliding_window_gsemo")
    assert not pair("coverage", LONG, "gsemo_unif_1", "sliding_window_gsemo")["significant"]


@pytest.mark.parametrize(("name", "check"), CHECKS)
def test_a_page_has_the_figures_of_the_tracked_tables(name, check):
    def has(paragraph, figure):
        return re.search(rf"(?<![\d.,_]){re.escape(' '.join(str(figure).split()))}(?![.,]?\d)", paragraph)

    text = (ROOT / name).read_text(encoding="utf-8")
    paragraphs = [" ".join(each.split()) for each in re.split(r"\n\n|\n- ", text)]
    groups = list(map(tuple, check()))
    missing = [
        group for group in groups if not any(all(has(at, each) for each in group) for at in paragraphs)
    ]
    assert groups and not missing, f"{name} should give these figures: {missing}"
