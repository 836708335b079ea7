"""What is to be checked of an instance that a user has written."""

from typing import NamedTuple

from heavytail.problems.function_check import FunctionCheck
from heavytail.problems.state_check import StateCheck
from heavytail.search.engine import VARIES


class UsersFunction(NamedTuple):
    checks: tuple[FunctionCheck, ...] = ()
    claims_submodular: bool = False
    state_check: StateCheck | None = None
    has_true_value: bool = False

    def explain(self, error: Exception) -> str:
        """With the user's line, if the error of a run came from their state; else nothing."""
        return self.state_check.maker.explain(error) if self.state_check else ""

    @property
    def drift_cause(self) -> str:
        """Why a set may score differently in a run and from scratch."""
        if self.state_check:
            place = self.state_check.maker.place_of("price")
            place += " or cost" if self.state_check.maker.has_cost else ""
            return f"{place} has been wrong in some step, or flip has not kept the tables true"
        return "true_value must give a set the same value each time" if self.has_true_value else VARIES
