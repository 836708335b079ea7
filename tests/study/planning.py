"""A study's plan, as the rules get it."""

from heavytail.paper.plan import PaperPlan
from heavytail.study.calls import Caller


def plan_of(config):
    return PaperPlan(config, Caller("python"))
