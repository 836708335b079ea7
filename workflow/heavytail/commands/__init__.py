"""The commands `heavytail solve`, `check`, `inspect` and `init`."""
