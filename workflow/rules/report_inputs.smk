from heavytail.bundle import RESOURCES, ROOT
from heavytail.core.files import sha256
from heavytail.reporting import reference

REPORT = f"{RESULTS}/report"


def evidence_tables():
    """The tables that claims are tested on, by name: those of them that the study makes."""
    names = ["graphs", "dicut_runs", "nemenyi", "graph_features"] if GRAPHS else []
    names += ["mi_runs", "stations"] if MI["k"] else []
    names += [name for name in ("lemma_constants", "jump_sweep", "guarantees") if name in THEORY_TABLES]
    return {name: f"{TABLES}/{name}.csv" for name in names}


def checksums(folder, *names):
    return [sha256(folder / name)[:16] for name in names]


def study_settings(wildcards):
    """A function, so that Snakemake takes no braces in a setting for a wildcard."""
    return reference.portable(SETTINGS)


def study_benchmarks(wildcards):
    """The benchmark files of the study's jobs, by rule. Those of earlier settings are not among them."""
    parts = {
        "prepare_graph graph_features run_dicut collect_dicut_runs anytime_tables": GRAPHS,
        "prepare_correlation run_mi mi_baselines collect_mi_runs": MI["k"],
        "theory_operator theory_baselines": THEORY_TABLES,
    }
    return {
        name: expand(
            str(getattr(rules, name).benchmark),
            graph=GRAPHS,
            direction=DICUT["direction"],
            k=MI["k"],
            operator=STUDY.theory_operators if name == "theory_operator" else OPERATORS,
        )
        for names, is_on in parts.items()
        if is_on
        for name in names.split()
    }


def study_files():
    """What `all` makes, but for the report's pages."""
    return [*map(str, [*rules.dicut.input, *rules.mi.input, *rules.theory.input, *rules.judge_claims.output])]


def small_tables(files):
    tables = [file for file in map(str, files) if file.startswith(f"{TABLES}/")]
    return [table for table in tables if Path(table).stem not in reference.LARGE_TABLES]


def or_stop(function, *arguments):
    """Call a function while the jobs are planned. Bad input ends the run with its message, not a trace."""
    try:
        return function(*arguments)
    except HeavytailError as error:
        sys.exit(f"heavytail: {error}")


def snapshot_files(wildcards):
    """The small tables and the figures as PNG. A forgotten --configfile is refused before any job runs."""
    or_stop(reference.check_replaceable, reference.FOLDER, SETTINGS)
    if not SETTINGS["formats"]:
        sys.exit(
            "heavytail: the setting `formats` is empty, and a snapshot needs the figures. Name a format."
        )
    files = [*study_files(), *map(str, rules.sensitivity.input)]
    stems = [file.rpartition(".")[0] for file in files if file.startswith(f"{FIGURES}/")]
    return [*small_tables(files), *(f"{stem}.png" for stem in dict.fromkeys(stems))]


def compared_tables(wildcards):
    """The small tables. Those of `sensitivity` cost more runs, so they join only once they are there."""
    files = [*study_files(), *filter(os.path.exists, map(str, rules.sensitivity.input))]
    return [table for table in small_tables(files) if table.endswith(".csv")]


def snapshot_version(wildcards):
    return reference.snapshot_checksum(or_stop(reference.find_snapshot))
