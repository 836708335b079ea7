"""How `maximize` comes to its one answer: the solvers in turn, the bounds, and an integer program."""
