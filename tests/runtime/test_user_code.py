"""What users' code imports, reads and draws. Each case runs in a process of its own, as a job does."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from heavytail import maximize
from heavytail.runtime.user_files import is_users

JOB = """
import json, sys
from pathlib import Path
import heavytail.compiling.seeding
from heavytail.runtime import user_code
user_code.begin_job(int(sys.argv[1]))
functions = [user_code.load(*user_code.split_spec(spec), "test") for spec in sys.argv[2:]]
values = [function() for function in functions * 2]
print(json.dumps([values, user_code.files_read()]))
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
        os.utime(folder / name, (1000, 1000))


def job(folder, *specs, seed=1):
    """What the functions return when each is called twice, and the checksums of what they read."""
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-P", "-c", JOB, str(seed), *specs]
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


@pytest.mark.parametrize(
    ("code", "other"),
    [
        ("from pkg import vals\ndef f(): return vals.W", "pkg/vals.py"),
        ("import pkg\ndef f(): return pkg.W", "pkg/inner.py"),
        ("from .inner import W\ndef f(): return W", "sub/inner.py"),
        ("from top import W\ndef f(): return W", "top.py"),
        ("from space.deep import W\ndef f(): return W", "space/deep.py"),
        ("import importlib\ndef f(): return importlib.import_module('t' + 'op').W", "top.py"),
        ("import sys; sys.path.insert(0, 'lib')\nfrom far import W\ndef f(): return W", "lib/far.py"),
        ("def f(): return int(open('w.txt').read()[-1])", "w.txt"),
        ("import numpy\ndef f(): return int(numpy.loadtxt('w.txt', usecols=2))", "w.txt"),
        ("import subprocess\ndef f(): return int(subprocess.check_output(['cat', 'w.txt'])[-1:])", "w.txt"),
        ("import subprocess\ndef f(): return int(subprocess.getoutput('cat <w.txt')[-1])", "w.txt"),
        ("def f(): (file := open('w.txt', 'a+')).seek(0); return int(file.read()[-1])", "w.txt"),
    ],
)
def test_what_is_imported_or_opened_counts_by_its_content(tmp_path, code, other):
    write(tmp_path, {"sub/mine.py": code, "pkg/__init__.py": "from .inner import W", "pkg/inner.py": "W = 0"})
    found = []
    for value in (1, 2):  # of the same size and date, which cached bytecode would not tell apart
        write(tmp_path, {other: f"W = {value}"})
        values, files = job(tmp_path, "sub/mine.py:f")
        assert values == [value, value]
        found.append(files)
    assert [name for name in found[0] if found[0][name] != found[1][name]] == [other]
    assert all(not Path(name).is_absolute() and not (tmp_path / name).is_dir() for name in found[0])


def test_listed_and_absent_files_count_and_written_ones_do_not(tmp_path):
    code = """
import glob, importlib.metadata, tempfile
def f():
    print("called", file=open("calls.log", "a"), flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        open(f"{scratch}/x", "w").close()
        open(f"{scratch}/x").read()
    importlib.metadata.entry_points()
    try:
        open("optional.txt")
    except OSError:
        return len(glob.glob("data/*.txt")) + 0 * len(open("calls.log").read())
"""
    write(tmp_path, {"mine.py": code, "data/a.txt": ""})
    values, files = job(tmp_path, "mine.py:f")
    assert values == [1, 1]
    assert {name: bool(digest) for name, digest in files.items()} == {
        "mine.py": True,
        "data": True,
        "optional.txt": False,
    }


@pytest.mark.parametrize("start", ["", "import os, sys; sys.path.insert(0, os.path.dirname(__file__))\n"])
@pytest.mark.parametrize(
    "code",
    ["import helper\ndef f(): return helper.NAME", "def f():\n    import helper\n    return helper.NAME"],
)
def test_two_folders_each_get_their_own_helper(tmp_path, start, code):
    write(tmp_path, {f"{at}/helper.py": f"NAME = {at!r}" for at in "AB"})
    write(tmp_path, {"A/prob.py": start + code, "B/alg.py": start + code})
    assert job(tmp_path, "A/prob.py:f", "B/alg.py:f")[0] == ["A", "B", "A", "B"]


def test_two_folders_share_a_module_that_both_find(tmp_path):
    code = "import common\ndef f(): return next(common.COUNT)"
    write(tmp_path, {"A/a.py": code, "B/b.py": code, "common.py": "COUNT = iter(range(9))"})
    assert job(tmp_path, "A/a.py:f", "B/b.py:f")[0] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "draw",
    [
        "np.random.default_rng().random()",
        pytest.param("np.random.rand()", marks=pytest.mark.thorough),
        pytest.param("random.random()", marks=pytest.mark.thorough),
    ],
)
def test_the_seed_decides_what_a_file_and_its_functions_draw(tmp_path, draw):
    start = "import random\nimport numpy as np\n"
    write(tmp_path, {"top.py": f"{start}W = {draw}\ndef f(): return W\ndef g(): return W"})
    write(tmp_path, {"inner.py": f"{start}def f(): return {draw}\ndef g(): return {draw}"})

    def first(spec, seed=1):
        return job(tmp_path, spec, seed=seed)[0][0]

    assert first("top.py:f") == first("top.py:g") != first("top.py:f", seed=2)
    assert first("inner.py:f") == first("inner.py:f") != first("inner.py:g")


def test_the_seed_decides_what_compiled_code_draws(tmp_path):
    write(tmp_path, {"mine.py": "import numba, numpy as np\nf = numba.njit(lambda: np.random.rand())"})
    first, again, other = (job(tmp_path, "mine.py:f", seed=seed)[0] for seed in (1, 1, 2))
    assert first == again != other


def test_a_seed_that_the_file_sets_itself_holds(tmp_path):
    write(tmp_path, {"mine.py": "import random\nrandom.seed(0)\ndef f(): return random.random()"})
    assert job(tmp_path, "mine.py:f")[0][0] == 0.8444218515250481


def test_kernels_that_are_loaded_for_a_users_code_are_not_among_its_files(tmp_path):
    code = "from heavytail.search import rng\ndef f(): return rng.uniform(rng.stream(0))"
    write(tmp_path, {"mine.py": code})
    assert list(job(tmp_path, "mine.py:f")[1]) == ["mine.py"]


def test_a_users_files_count_wherever_they_lie(monkeypatch):
    assert is_users("/dev/shm/study/mine.py") and not is_users("/usr/share/study/mine.py")
    monkeypatch.setattr(os, "getcwd", lambda: "/usr/share/study")
    assert is_users("/usr/share/study/mine.py") and not is_users("/usr/share/zoneinfo/UTC")


@pytest.mark.parametrize(
    ("attempt", "file"),
    [
        ("import local", "local.py"),
        ("import numpy; numpy.loadtxt('w.txt')", "w.txt"),
        ("import os; assert os.path.exists('w.txt')", "w.txt"),
        ("from pathlib import Path; assert Path('w.txt').is_file()", "w.txt"),
    ],
)
def test_a_file_that_is_looked_for_in_vain_counts_as_absent(tmp_path, attempt, file):
    write(
        tmp_path, {"mine.py": f"def f():\n    try: {attempt}\n    except Exception: return 0\n    return 1"}
    )
    values, files = job(tmp_path, "mine.py:f")
    assert values == [0, 0] and files[file] is None


@pytest.mark.parametrize("path", ["v{}/w.txt", "v{}"])
def test_a_link_counts_also_if_the_code_resolves_it(tmp_path, path):
    read = "Path('now').resolve()" + ("" if path.endswith("txt") else ".joinpath('w.txt')")
    code = f"from pathlib import Path\ndef f(): return {read}.read_text()"
    write(tmp_path, {"v1/w.txt": "1", "v2/w.txt": "2", "mine.py": code})
    checksums = set()
    for version in 1, 2:
        (tmp_path / "now").unlink(missing_ok=True)
        (tmp_path / "now").symlink_to(path.format(version))
        checksums.add(job(tmp_path, "mine.py:f")[1]["now"])
    assert len(checksums) == 2


def test_maximize_sees_an_edit_of_a_module_that_it_has_imported_before(tmp_path):
    code = "import helper, heavytail\ndef p(): return heavytail.Problem(lambda s: helper.W * len(s), 2)"
    for weight in 1, 7:
        write(tmp_path, {"mine.py": code, "helper.py": f"W = {weight}"})
        assert maximize(f"{tmp_path}/mine.py:p", evaluations=50).value == 2 * weight


def test_a_file_counts_although_a_copy_of_the_same_name_is_removed(tmp_path):
    code = """
import shutil, tempfile
def f():
    with tempfile.TemporaryDirectory() as folder:
        return open(shutil.copy("w.txt", folder)).read()
"""
    write(tmp_path, {"mine.py": code, "w.txt": "1"})
    assert job(tmp_path, "mine.py:f")[1]["w.txt"]


def test_a_module_that_is_loaded_by_its_path_is_never_stale(tmp_path):
    code = """
from importlib.util import module_from_spec, spec_from_file_location
def f():
    spec = spec_from_file_location("w", "w.py")
    spec.loader.exec_module(module := module_from_spec(spec))
    return module.W
"""
    for weight in (1, 2):
        write(tmp_path, {"mine.py": code, "w.py": f"W = {weight}"})
        assert job(tmp_path, "mine.py:f")[0] == [weight] * 2


@pytest.mark.parametrize(
    "making",
    [
        "if not os.path.exists('p.txt'): open('p.txt', 'w').write('1')",
        "if not os.path.exists('p.txt'): shutil.copy('default.txt', 'p.txt')",
        "with suppress(FileExistsError), open('p.txt', 'x') as file: file.write('1')",
    ],
)
def test_a_file_that_is_made_only_if_it_is_missing_counts(tmp_path, making):
    code = (
        f"import os, shutil\nfrom contextlib import suppress\n{making}\ndef f(): return open('p.txt').read()"
    )
    write(tmp_path, {"mine.py": code, "default.txt": "1"})
    first, second = (job(tmp_path, "mine.py:f")[1]["p.txt"] for _ in range(2))
    assert first and first == second


@pytest.mark.parametrize(("text", "counts"), [("", True), ("more", False)])
def test_a_file_that_is_opened_to_append_counts_unless_it_grows(tmp_path, text, counts):
    code = f"with open('p.txt', 'a') as file: file.write({text!r})\ndef f(): return open('p.txt').read()"
    write(tmp_path, {"mine.py": code, "p.txt": "1"})
    assert ("p.txt" in job(tmp_path, "mine.py:f")[1]) == counts
