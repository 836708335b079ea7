"""Downloading and reading the files of graphs, time series, costs and similarities."""
