"""What a problem is written with. `search/contract.py` lists its required and optional parts."""

from heavytail.compiling.decorators import helper
from heavytail.search.contract import Instance, State, size_after

__all__ = ["Instance", "State", "helper", "size_after"]
