"""One file an algorithm. Each is written once, against `Walker` and `Chance`, and runs on every problem."""
