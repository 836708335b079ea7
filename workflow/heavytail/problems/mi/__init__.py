"""Mutual information under a limit on the size (§6.2)."""
