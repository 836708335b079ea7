import math

from heavytail.config import sizing


def dicut_megabytes(wildcards):
    return sizing.dicut_megabytes(GRAPHS[wildcards.graph], DICUT["runs"])


def dicut_minutes(wildcards):
    graph = GRAPHS[wildcards.graph]
    return sizing.dicut_minutes(graph, operator_spec(wildcards), DICUT["runs"], max(DICUT["budgets"]))


def largest_k(wildcards, output):
    """Taking `output` keeps this param untracked, so adding a k repeats no other k's runs."""
    return max([int(wildcards.k), *MI["k"]])


def stations():
    """From the size of Σ's file; until it is there, as many as china2019 has."""
    sigma = Path(PREPARED_SIGMA)
    return math.isqrt(sigma.stat().st_size // 8) if sigma.exists() else 1500


def mi_megabytes(wildcards):
    return sizing.mi_megabytes(stations())


def mi_minutes(wildcards):
    return sizing.mi_minutes(stations(), MI["runs"], max(MI["budgets"]))
