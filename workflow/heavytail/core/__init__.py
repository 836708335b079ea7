"""Atomic files, run files, names and compiling: what knows no problem."""
