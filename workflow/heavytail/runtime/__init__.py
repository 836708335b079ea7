"""What starts a job and decides whether it runs, and the loading of users' code.

A rule's shell command comes from `command`. It runs `start`, which has `execute` call a function of a `Job`,
in a process forked by `fork_server` if there is one.
"""
