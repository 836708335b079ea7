import pytest

from heavytail.analysis.appearance import Appearance
from heavytail.analysis.gaps import gaps_table
from heavytail.analysis.latex import gaps_latex, ranks_latex
from heavytail.analysis.latex_text import escape
from heavytail.analysis.ranks import average_ranks_table
from tests.analysis.made_up import table_of

RUNS = table_of([[180, 200], [50, 40], [1, 2]], ["fmut_1.5", "pmut_1.5"])


def test_special_characters_are_escaped_once():
    assert escape(r"\x{a_b}&50%$#") == r"\textbackslash{}x\{a\_b\}\&50\%\$\#"
    assert escape("~^[") == r"\textasciitilde{}\textasciicircum{}{[}"


def first_name(runs, **labels):
    table = ranks_latex(average_ranks_table(runs), False, Appearance(labels=labels))
    return table.splitlines()[5].rpartition(" & ")[0]


@pytest.mark.parametrize(
    ("label", "latex"),
    [
        ("Δ-greedy, k ≤ 3", r"$\Delta$-greedy, k $\leq$ 3"),
        ("m² NO₂ ㎡", r"m\textsuperscript{2} NO\textsubscript{2} m\textsuperscript{2}"),
        ("1½ ≰", r"1\textsuperscript{1}/\textsubscript{2} $\not\leq$"),
        ("Łódź í e\u0301", r"\L{}\'{o}d\'{z} \'{\i} \'{e}"),
        ("a--b", "a-{}-b"),
        ("$5 & $10", r"\$5 \& \$10"),
        ("a=$5, b=$10", r"a=\$5, b=\$10"),
        ("5$ or 10$", r"5\$ or 10\$"),
        ("US$ 5 to US$ 10", r"US\$ 5 to US\$ 10"),
        (r"\$x\$", r"\$x\$"),
        (r"$5 for $\beta_1$", r"\$5 for $\beta_1$"),
        (r"power law, $\beta = 1.5$", r"power law, $\beta = 1.5$"),
        ("$2$-opt, $ k $, $1+1$ 2, 1 $k=2$", "$2$-opt, $ k $, $1+1$ 2, 1 $k=2$"),
        ("$Δx≤5%$", r"$\Delta x\leq 5\%$"),
    ],
)
def test_a_label_is_printed_as_it_is_written(label, latex, caplog):
    assert first_name(table_of([[1]]), a=label) == latex and not caplog.text


def test_a_name_has_no_formulas():
    assert first_name(table_of([[1]], ["$x$"])) == r"\$x\$"


@pytest.mark.parametrize(("name", "labels"), [("in 北", {}), ("a", {"a": "in 北"})])
def test_what_cannot_be_printed_is_named(name, labels, caplog):
    assert first_name(table_of([[1]], [name]), **labels) == r"in \textless{}5317\textgreater{}"
    assert "'北' (U+5317) of 'in 北'" in caplog.text


def test_table_2_marks_the_best():
    text = ranks_latex(average_ranks_table(RUNS), False, Appearance())
    assert {r"fmut\_1.5 & 1.67 \\", r"pmut\_1.5 & \textbf{1.33} \\"} <= set(text.splitlines())
    assert "Synthetic" not in text


def test_table_3_by_hand():
    text = gaps_latex(gaps_table(RUNS), synthetic=True)
    assert r" & pmut\_1.5 vs fmut\_1.5 & $-20.0$\% & $13.3$\% & $50.0$\% \\" in text.splitlines()
    assert "Synthetic data" in text and text.count("{") == text.count("}")
