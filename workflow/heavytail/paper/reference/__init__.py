"""The snapshot of the real study in results/reference/: taking it, and comparing a study with it."""
