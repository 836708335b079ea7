import pytest

from heavytail.data import libraries


@pytest.fixture(autouse=True)
def libraries_in_this_process(request, monkeypatch):
    """A process for each file would take minutes. Tests with `own_process` in their names start one."""
    if "own_process" not in request.node.name:
        monkeypatch.setattr(libraries, "_in_process_of_its_own", lambda _, __, read, given: read(*given))
