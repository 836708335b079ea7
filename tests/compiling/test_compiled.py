import os
import re
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest

from heavytail.bundle import ROOT
from heavytail.compiling.decorators import compiled_for, made_in_python

KERNEL = """
from heavytail.compiling.decorators import kernel

@kernel
def total(n):
    return sum([{term} for i in range(n)])

print(total(4), sum(total.stats.cache_misses.values()))
"""


def run_together(folder, jobs):
    """What each job computed, and how often it compiled."""
    environment = os.environ | {"HEAVYTAIL_CACHE": str(folder / "cache")}
    command = [sys.executable, folder / "module.py"]
    started = [
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) for _ in range(jobs)
    ]
    return sorted(tuple(map(int, job.communicate()[0].split())) for job in started)


def test_of_jobs_that_start_together_one_compiles_and_an_edit_compiles_again(tmp_path):
    (tmp_path / "module.py").write_text(KERNEL.format(term="i"))
    assert run_together(tmp_path, 3) == [(6, 0), (6, 0), (6, 1)]
    (tmp_path / "module.py").write_text(KERNEL.format(term="i * i"))
    assert run_together(tmp_path, 1) == [(14, 1)]


@pytest.mark.parametrize(
    "damage", [lambda content: content[:50], lambda content: content.replace(b"\x48", b"\0")]
)
def test_a_damaged_cache_is_compiled_again(tmp_path, damage):
    (tmp_path / "module.py").write_text(KERNEL.format(term="i"))
    run_together(tmp_path, 1)
    (file,) = (tmp_path / "cache").rglob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert run_together(tmp_path, 1) == [(6, 1)]


def test_two_modules_name_the_private_parts_of_numba():
    private = re.compile(r"\b_nrt\b|forceinline|numba\.(core|cpython|np)\b")
    files = [file for folder in ("workflow", "benchmarks") for file in (ROOT / folder).rglob("*.py")]
    found = {file.name for file in files if private.search(file.read_text("utf-8"))}
    assert found == {"numba_internals.py", "numba_parts.py"}


CALLER = """
from numba.core import compiler
from heavytail.compiling.decorators import kernel
from heavytail.search import rng

translated, translate = [], compiler.Compiler.compile_extra
compiler.Compiler.compile_extra = lambda self, it: translated.append(it.__name__) or translate(self, it)

@kernel
def {name}(stream):
    return rng.next_word(stream[0])[0]

print({name}(rng.stream(0) * 0), translated.count("next_word"))
"""


def test_kernels_share_a_part_on_disk_unless_it_is_damaged(tmp_path):
    def run(name):
        (tmp_path / "module.py").write_text(CALLER.format(name=name))
        return run_together(tmp_path, 1)[0]

    word = 0xE220A8397B1DCDAF  # SplitMix64's first from the seed 0
    assert [run("first"), run("second")] == [(word, 1), (word, 0)]
    (file,) = (tmp_path / "cache").rglob("next_word-*.part")
    file.write_bytes(file.read_bytes()[:50])
    assert run("third") == (word, 1)


def test_a_kernel_keeps_no_reference_to_a_tuple_made_in_python():
    @made_in_python
    class Pair(NamedTuple):
        numbers: np.ndarray
        start: int

    def rest(pair):
        return pair.numbers[pair.start :]

    numbers = np.arange(3)
    before = sys.getrefcount(numbers)
    returned = compiled_for(rest, (Pair,), allocates=True)(Pair(numbers, 1))
    assert returned.tolist() == [1, 2] and sys.getrefcount(numbers) == before + 1
    del returned
    assert sys.getrefcount(numbers) == before
