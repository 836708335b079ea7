# The functions that give rules their files and params.
from heavytail.data.download_requests import request_for
from heavytail.problems.constraints.given import Constraints, by_text
from heavytail.problems.graphs import file_of
from heavytail.reporting import reference


def download_command(wildcards, output):
    """Not by `call`, since no change of code or settings should download a file again."""
    request = request_for(output[0], STUDY.mirror, SETTINGS["download"])
    return Call("jobs.download:fetch", output={"file": output[0]}, params=request).command(PYTHON)


def graph_file(wildcards):
    return str(file_of(ALL_GRAPHS[wildcards.graph]) or "") or []


def suite_graph_file(wildcards):
    return str(file_of(SUITE_GRAPHS[wildcards.graph]) or "") or []


def is_own_graph(wildcards):
    """Whether the settings name the graph by its file, and not through the catalog or the mirror."""
    return ALL_GRAPHS[wildcards.graph].path in {Path(entry).expanduser() for entry in DICUT["graphs"]}


def is_own_suite_graph(wildcards):
    graph = SUITE_GRAPHS[wildcards.graph]
    return bool(graph.path) and slug(graph.name) != wildcards.graph


def dicut_run_files(operators=CUT_SOLVERS, direction=DICUT["direction"], graphs=GRAPHS):
    return expand(DICUT_RUNS, direction=direction, graph=graphs, operator=operators)


def mi_run_files(operators=SOLVERS, k=MI["k"]):
    return expand(MI_RUNS, k=k, operator=operators)


def suite_run_files(suite):
    if suite not in SUITES:
        return dicut_run_files() if suite == "dicut" else mi_run_files()
    solvers = list(map(slug, STUDY.suite_solvers(suite)))
    return expand(SUITE_RUNS, suite=suite, instance=STUDY.suites[suite], operator=solvers)


def suite_inputs(wildcards):
    optima = rules.optimum_tables.output.optima if wildcards.suite == "dicut" else []
    return {"runs": suite_run_files(wildcards.suite), "optima": optima}


def suite_settings(suite):
    return {"dicut": DICUT, "mi": MI, **SETTINGS["suites"]}[suite]


def is_synthetic(wildcards):
    """Whether any data of the job's suite, or else of the directed cut, are made up."""
    return STUDY.is_synthetic(wildcards.get("suite", "dicut"))


def unconstrained(wildcards):
    """The instances of a suite that may have exact times."""
    sources = STUDY.suites.get(wildcards.suite, {}).values()
    return {its.name: [its.module, its.parameters] for its in sources if not its.constraints}


def solvers_of_suite(wildcards):
    return [list(STUDY.solver(slug(name))) for name in STUDY.suite_solvers(wildcards.suite)]


def rows_to_match(wildcards):
    return {
        "instances": [source.name for source in STUDY.suites[wildcards.suite].values()],
        "operators": STUDY.suite_solvers(wildcards.suite),
        "skip_others": PUBLISHED_TIMES[wildcards.suite]["unmatched"] == "skip",
    }


def published_files(wildcards):
    """They are read here too, so that a bad one stops the study before its runs."""
    setting = f"suites.{wildcards.suite}.published.files"
    files = [
        or_stop(published_times.file_of, entry, setting)
        for entry in PUBLISHED_TIMES[wildcards.suite]["files"]
    ]
    or_stop(published_times.matched_samples, files, *rows_to_match(wildcards).values())
    return list(map(str, files))


def suite_source(wildcards):
    return STUDY.suites[wildcards.suite][wildcards.instance]


def instance_file(wildcards):
    """What the `load` of a suite's instance reads, if anything."""
    source = suite_source(wildcards)
    if isinstance(source.needs.prepared, GraphSource):
        return rules.prepare_suite_graph.output.graph.format(graph=slug(source.argument))
    if isinstance(source.needs.prepared, SeriesSource):
        return rules.prepare_suite_correlation.output.sigma.format(data=slug(source.argument))
    return str(source.needs.file or "") or []


def costs_file(wildcards):
    return str(Constraints(**suite_source(wildcards).constraints).costs_file or "") or []


def suite_data_files():
    """All that the suites' instances are read from."""
    files = [source.needs.file for suite in STUDY.suites.values() for source in suite.values()]
    files += map(file_of, SUITE_GRAPHS.values())
    files += [file for series in SUITE_SERIES.values() for file in series.files]
    return [str(file) for file in files if file]


def solver(wildcards):
    return STUDY.solver(wildcards.operator)


def call_runs(task, **more):
    """The `params` for all runs of one solver on the instance that `task` describes."""

    def plan(wildcards):
        return {name: value for name, value in task(wildcards).plan.items() if name != "runs"}

    return call(
        "jobs.runs:run",
        uses=lambda wildcards: run_modules(task(wildcards).module, solver(wildcards)),
        problem=lambda wildcards: [task(wildcards).module, task(wildcards).argument],
        version=lambda wildcards: task(wildcards).version,
        solver=lambda wildcards: list(solver(wildcards)),
        seed=SETTINGS["seed"],
        runs=lambda wildcards: task(wildcards).plan["runs"],
        plan=plan,
        **more,
    )


def appearance(of_study=True):
    """The setting `figures`, as a job takes it. A figure of other solvers than the study's takes a part."""
    if of_study:
        return SETTINGS["figures"] | {"order": STUDY.operators + STUDY.algorithms}
    return SETTINGS["figures"] | {"solvers": [], "width": None}


def runs_on_graph(wildcards):
    """The study has none in the other direction."""
    return dicut_run_files(graphs=wildcards.graph) if wildcards.direction == DICUT["direction"] else []


def study_benchmarks(wildcards):
    """The benchmark files of the study's jobs, by rule. Those of earlier settings are not among them."""
    parts = {
        "prepare_graph graph_features find_optimum run_dicut collect_dicut_runs anytime_tables": GRAPHS,
        "prepare_correlation run_mi mi_baselines collect_mi_runs": MI["k"],
        "theory_operator theory_baselines": THEORY_TABLES,
    }
    return {
        name: expand(
            str(getattr(rules, name).log[-1]),
            graph=GRAPHS,
            direction=DICUT["direction"],
            k=MI["k"],
            operator={"run_dicut": CUT_SOLVERS, "run_mi": MI_SOLVERS}.get(
                name, list(map(slug, STUDY.theory_operators))
            ),
        )
        for names, is_on in parts.items()
        if is_on
        for name in names.split()
    }


def page(name, category):
    labels = {"page": name.capitalize()}
    return report(f"{REPORT}/{name}.html", caption=f"../report/{name}.rst", category=category, labels=labels)


def page_files(wildcards):
    """The tables and figures that the study's page shows for each suite, in the best format for a browser."""
    formats = sorted(SETTINGS["formats"], key=["svg", "png", "pdf"].index)[:1]
    files = {f"{name}_tables": suite_tables(name) for name in COMPARED}
    files |= {f"{name}_figures": suite_figures(name, formats) for name in COMPARED}
    if GRAPHS:
        shown = ["critical_distance", "wilcoxon", "convergence", "ranks_over_budget", "target_shares"]
        files["dicut_tables"] += [*rules.rank_operators.output, *rules.anytime_tables.output]
        files["dicut_figures"][:0] = figures("dicut", shown, formats, budget=DICUT["budgets"])
    if MI["k"]:
        files["mi_figures"][:0] = figures("mi", None, formats, budget=MI["budgets"])
    return files


def study_files():
    """What `all` makes, but for the pages, and for what the paper's two problems get as suites."""
    parts = DICUT_TARGETS * bool(GRAPHS), MI_TARGETS * bool(MI["k"]), rules.suites.input, rules.theory.input
    return [str(file) for files in (*parts, CLAIMS_TARGETS) for file in files]


def small_tables(files):
    return [
        file for file in files if file.startswith(TABLES) and Path(file).stem not in reference.LARGE_TABLES
    ]


def snapshot_files(wildcards):
    """The small tables and the figures as PNG. A forgotten --configfile is refused before any job runs."""
    or_stop(reference.check_replaceable, reference.FOLDER, SETTINGS)
    if not SETTINGS["formats"]:
        sys.exit(
            "heavytail: the setting `formats` is empty, and a snapshot needs the figures. Name a format."
        )
    files = [*study_files(), *map(str, rules.sensitivity.input)]
    stems = [file.rpartition(".")[0] for file in files if file.startswith(FIGURES)]
    drawn = [file for file in files if file == rules.anytime_tables.output.convergence]
    return [*small_tables(files), *drawn, *(f"{stem}.png" for stem in dict.fromkeys(stems))]


def snapshot_checksum(wildcards):
    return reference.snapshot_checksum(or_stop(reference.find_snapshot))


def shown_snapshot(wildcards):
    """The checksum of the snapshot whose verdicts the page shows where the study has none, if there is one."""
    try:
        return reference.snapshot_checksum(reference.find_snapshot()) if GRAPHS or MI["k"] else None
    except HeavytailError:
        return None


def compared_tables(wildcards):
    """The small tables. Those of `sensitivity` cost more runs, so they join only once they are there."""
    files = [*study_files(), *filter(os.path.exists, map(str, rules.sensitivity.input))]
    return [file for file in small_tables(files) if file.endswith(".csv")]


def figures(target, names=None, extensions=SETTINGS["formats"], **wildcards):
    """The files of a target's figures, or of those with these names, in each of the study's formats."""
    chosen = [
        its for its in WANTED_FIGURES if its.section.target == target and its.name in (names or [its.name])
    ]
    files = []
    for stem in (figure.stem for figure in chosen):
        used = {name: values for name, values in wildcards.items() if f"{{{name}}}" in stem}
        files += expand(f"{FIGURES}/{stem}.{{ext}}", ext=extensions, **used)
    return files


def suite_tables(suite):
    """The cut has its ranks, tests and curves beside the paper's tables, so they are not made twice."""
    made = [rules.collect_suite_runs, rules.summarize_suite, rules.typeset_suite, rules.time_suite]
    made += [rules.rank_suite, rules.trace_suite] * (suite != "dicut")
    made += [rules.best_of_suite] * (suite in SUITES) + [rules.sweep_suite] * bool(STUDY.sweeps(suite))
    made += [rules.compare_published_times] * (suite in PUBLISHED_SUITES)
    return expand([file for each in made for file in each.output], suite=suite)


def suite_figures(suite, extensions=SETTINGS["formats"]):
    """The paper's two problems have figures of their own in the place of some."""
    names = {"dicut": ["parameter"], "mi": ["parameter", "convergence", "ranks_over_budget", "target_shares"]}
    parameters = dict.fromkeys(slug(point.parameter) for point in STUDY.sweeps(suite))
    values = {"suite": suite, "budget": suite_settings(suite)["budgets"], "parameter": parameters}
    published = figures("published_times", None, extensions, **values) * (suite in PUBLISHED_SUITES)
    return published + figures("suites", names.get(suite), extensions, **values)


def drawings(figures, wildcards):
    return {output: figure.drawing(wildcards.get(figure.each)) for output, figure in figures.items()}


def reference_figure(wildcards):
    """The figure of the snapshot that a job is to draw again, and the value of its wildcard."""
    or_stop(reference.check_figure, wildcards.figure)
    for figure in ALL_FIGURES:
        if found := re.fullmatch(re.sub(r"\{\w+\}", "(.+)", figure.stem), wildcards.figure):
            return figure, found[1] if figure.each else None


def reference_tables(wildcards):
    tables = reference_figure(wildcards)[0].tables
    return {key: ancient(or_stop(reference.find_table, name)) for key, name in tables.items()}


def reported(figure):
    return report(
        f"{FIGURES}/{figure.stem}.{{ext}}",
        caption=f"../report/{figure.name}.rst",
        category=figure.section.title,
        labels={"figure": figure.title, "format": "{ext}"},
    )
