"""The functions that rules call. They read a job's inputs, call the package, and write its outputs."""
