from heavytail.plots.registry import REGISTRY

LEFT_OUT = theory_files.FIGURE_PARTS.keys() - theory_files.wanted(theory_files.FIGURE_PARTS, THEORY)
LEFT_OUT |= set() if SWEPT_GRAPHS else {"rate_sweep"}
WANTED_FIGURES = [figure for figure in REGISTRY if figure.name not in LEFT_OUT]


def figure_job(name, drawn):
    """Declare the job that draws one figure, or several."""
    by_output = {figure.name if len(drawn) > 1 else "figure": figure for figure in drawn}
    job(
        name,
        "; ".join(figure.title for figure in drawn),
        {key: f"plots.{figure.name}:plot_{figure.name}" for key, figure in by_output.items()},
        input={key: table(stem) for figure in drawn for key, stem in figure.tables.items()},
        output={
            key: report(
                f"{FIGURES}/{figure.stem}.{{ext}}",
                caption=f"../report/{figure.name}.rst",
                category=figure.category,
                labels={"figure": figure.title, "format": "{ext}"},
            )
            for key, figure in by_output.items()
        },
        # The report shows the params of these rules unescaped: give them no text of the user's.
        params={"synthetic": SYNTHETIC_GRAPHS and drawn[0].target != "suites"},
    )


def figures(target, **wildcards):
    """The files of a target's figures, in each of the study's formats."""
    stems = [figure.stem for figure in WANTED_FIGURES if figure.target == target]
    files = [expand(f"{FIGURES}/{stem}.{{ext}}", ext=SETTINGS["formats"], **wildcards) for stem in stems]
    return list(dict.fromkeys(sum(files, [])))


for name in dict.fromkeys(figure.rule_name for figure in WANTED_FIGURES):
    figure_job(name, [figure for figure in WANTED_FIGURES if figure.rule_name == name])
