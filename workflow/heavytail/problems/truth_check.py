"""Holding a noisy function against its `true_value`. Noise may be biased, so a misfit only warns."""

import math
from collections.abc import Sequence

import numpy as np

from heavytail.compiling.python_form import unnoticed
from heavytail.core.values import exceeds, number_of
from heavytail.problems.declarations import shown_set
from heavytail.problems.interface import Instance

MOST_DRAWS = 200  # for a set; they end once it fits
SLACK = 0.05  # of the spread of the true values, by which noise such as a misread bit may shift a single set


class TruthCheck:
    """A set does not fit if its true value is farther from all its draws than half of their range."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._slack = instance, 0.0

    def among(self, sets: Sequence[np.ndarray]) -> str:
        """The evidence, if most of these sets do not fit, or one is far off."""
        scored = [(bits, truth) for bits in sets if (truth := self._truth(bits)) is not None]
        truths = [truth for _, truth in scored]
        self._slack = SLACK * (max(truths, default=0) - min(truths, default=0))
        misfits = [(bits, truth, sign) for bits, truth in scored if (sign := self._misfit(bits, truth, 0.0))]
        if 2 * len(misfits) > len(sets):
            return misfits[-1][2]
        return next(filter(None, (self._misfit(bits, truth, self._slack) for bits, truth, _ in misfits)), "")

    def at(self, bits: np.ndarray) -> str:
        """The evidence, if this set is far off."""
        return "" if (truth := self._truth(bits)) is None else self._misfit(bits, truth, self._slack)

    def _truth(self, bits: np.ndarray) -> float | None:
        try:
            with unnoticed():
                value = self._instance.function(bits)
        except Exception:  # no run need come to this set
            return None
        is_usable = self._instance.feasible(value) and abs(number_of(value)) < 1e300
        return float(number_of(value)) if is_usable else None

    def _misfit(self, bits: np.ndarray, truth: float, slack: float) -> str:
        low, high = math.inf, -math.inf
        with unnoticed():
            for _ in range(MOST_DRAWS):
                try:
                    draw = float(number_of(self._instance.shown.function(bits)))
                except Exception:
                    return ""
                low, high = min(low, draw), max(high, draw)
                margin = (high - low) / 2 + slack
                if not (exceeds(truth, high + margin) or exceeds(low - margin, truth)):
                    return ""
        return (
            f"true_value gives {truth:.10g} for {shown_set(self._instance, bits)}, but {MOST_DRAWS} draws of "
            f"the function lie from {low:.10g} to {high:.10g}. Unless the noise is that biased, the two do "
            "not belong together, and all results go by the wrong one."
        )
