"""The one way from a rule into the package.

A rule's shell command comes from `orders`, and runs `start`, which has `work` call a function of the package.
The other modules are glue, for jobs that combine several functions.
"""
