"""Files, names, values and run files: what knows no problem."""
