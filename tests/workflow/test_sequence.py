"""A seeded sequence of edits, changed settings, kills and reruns always ends in a fresh folder's tables.

`HEAVYTAIL_SEED_AND_ROUNDS="1 0"` makes all rounds, which change every setting and every file.
"""

import os
import random
import shutil
import subprocess
import sys
import time
from itertools import zip_longest

import yaml

from heavytail.bundle import ROOT
from heavytail.core.schema import schema
from tests.workflow.changing_study import (
    EXTRA,
    FILES,
    GENERAL,
    GROUPS,
    HYPERVOLUME,
    TABLE_2,
    WITHOUT_PAPER,
    config_with,
    write,
)
from tests.workflow.test_faults import kill_with_children, wait_for


def settings_in(rules, path=()):
    if path == ("suites",):
        return settings_in(rules["additionalProperties"], (*path, "own"))
    if "properties" not in rules:
        return {".".join(path)}
    return set().union(*(settings_in(inner, (*path, name)) for name, inner in rules["properties"].items()))


def test_the_sequence_changes_every_setting_of_the_schema():
    assert set(GENERAL).union(EXTRA, HYPERVOLUME, WITHOUT_PAPER, *GROUPS) == settings_in(schema())


def rounds(choices):
    """Each has the settings that differ from the base, and an edit. The next round takes them back."""
    shuffled = [choices.sample(list(group.items()), len(group)) for group in GROUPS]
    plan = [(dict(filter(None, row)), None) for row in zip_longest(*shuffled)]
    plan += [({setting: value}, None) for setting, value in GENERAL.items()]
    plan += [(WITHOUT_PAPER, None)]
    edits = [(name, version) for name, texts in FILES.items() for version in range(1, len(texts))]
    choices.shuffle(plan)
    choices.shuffle(edits)
    for (settings, _), edit in zip_longest(plan, edits, fillvalue=None):
        yield settings, None
        if edit:  # with the same settings, so that neither hides the other
            yield settings, edit
    for count in range(1, len(HYPERVOLUME) + 1):
        yield dict(list(HYPERVOLUME.items())[:count]), None
    for count in range(len(EXTRA) + 1):
        yield TABLE_2 | dict(list(EXTRA.items())[:count]), None


def kill(folder, config, choices):
    (folder / "settings.yaml").write_text(yaml.safe_dump(config))
    command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "--nolock", "-p", "--cores", "2"]
    with (folder / "output").open("w") as output:
        process = subprocess.Popen(
            [*command, "--configfile", "settings.yaml"],
            cwd=folder,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    signs = choices.choice(["jobid:", "Finished jobid"]), "Nothing to be done"
    wait_for(lambda: any(sign in (folder / "output").read_text() for sign in signs), process)
    time.sleep(choices.uniform(0, 0.3))
    if process.poll() is None:
        kill_with_children(process)


def tables(folder, config, snakemake):
    snakemake(folder, "--nolock", config=config)
    made = folder / "results" / config.get("study", "demo") / "tables"
    return {file.relative_to(made): file.read_text() for file in made.rglob("*.???")}


def test_edits_settings_kills_and_reruns_end_in_fresh_tables(tmp_path, snakemake, monkeypatch):
    seed, count, first, *_ = map(int, [*os.environ.get("HEAVYTAIL_SEED_AND_ROUNDS", "1 1").split(), 0])
    choices, folder = random.Random(seed), tmp_path / "study"
    for name in FILES:
        write(folder, name, 0)
    tables(folder, config_with({}), snakemake)
    for number, (settings, edit) in enumerate(list(rounds(choices))[: count or None]):
        print(number, settings, edit, flush=True)
        config, mishap = config_with(settings), choices.choice(["kill", "delete", "copy", None])
        if edit:
            write(folder, *edit)
        if number < first:
            continue
        if mishap == "kill":
            kill(folder, config, choices)
        elif mishap == "delete":
            choices.choice(sorted(folder.glob("results/*/runs/**/*.npz"))).unlink()
        elif mishap == "copy":
            folder = shutil.copytree(
                folder, tmp_path / f"copy-{number}", ignore=shutil.ignore_patterns(".snakemake")
            )
        fresh = shutil.copytree(
            folder, tmp_path / "fresh", ignore=shutil.ignore_patterns(".snakemake", "results")
        )
        ours, expected = tables(folder, config, snakemake), tables(fresh, config, snakemake)
        assert len(expected) > 30 and {name: ours.get(name) for name in expected} == expected
        shutil.rmtree(fresh)
    assert "Nothing to be done" in snakemake(folder, "--nolock", config=config).stdout
