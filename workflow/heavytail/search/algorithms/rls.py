"""Randomized local search: the (1+1) EA with exactly one flip."""

from heavytail.search.algorithms.one_plus_one import one_plus_one

rls = one_plus_one._replace(operator=None)
