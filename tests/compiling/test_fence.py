"""numba's private parts serve our own tuples alone, and heavytail runs without them."""

import os
import subprocess
import sys
from typing import NamedTuple

import numba
import pytest

from heavytail import compiled, maximize

RUN = """
from heavytail import compiled, maximize

@compiled
def climb(problem, rng):
    problem.start(problem.first_set())
    while problem.spent() < problem.budget // 2:
        flips = problem.positions(1)
        value = problem.evaluate(flips)
        if value >= problem.fitness():
            problem.move(flips, value)

print(maximize("onemax", n=40, algorithm=climb, evaluations=99).trace)
"""

MISFITS = {
    "at import": "import sys; sys.modules['heavytail.compiling.numba_parts'] = None",
    "while compiling": "from heavytail.compiling import numba_parts; numba_parts._file = lambda: None",
}


@pytest.fixture(scope="module")
def expected():
    return subprocess.check_output([sys.executable, "-c", RUN], text=True)


@pytest.mark.parametrize("misfit", MISFITS)
@pytest.mark.thorough
def test_without_its_hooks_heavytail_says_so_and_makes_the_same_runs(tmp_path, misfit, expected):
    environment = os.environ | {"HEAVYTAIL_CACHE": str(tmp_path)}
    command = [sys.executable, "-c", MISFITS[misfit] + RUN]
    done = subprocess.run(command, env=environment, text=True, capture_output=True)
    assert done.stdout == expected, done.stderr
    assert done.stderr.count("numba's own is used") == 1


class Grant(NamedTuple):
    budget: int
    name: float

    def doubled(self):
        return 2 * self.budget


@compiled
def planning(problem, rng):
    if problem.budget:
        problem.start(problem.bits)


def test_a_users_named_tuples_are_numbas_as_before():
    maximize("onemax", n=5, algorithm=planning, evaluations=50)
    assert numba.njit(lambda grant: grant.budget)(Grant(3, 0.5)) == 3
    with pytest.raises(numba.TypingError, match="Unknown attribute 'doubled'"):
        numba.njit(lambda grant: grant.doubled())(Grant(3, 0.5))
    model = numba.core.datamodel.default_manager[numba.typeof(Grant(3, 0.5))]
    assert type(model) is numba.core.datamodel.models.TupleModel
