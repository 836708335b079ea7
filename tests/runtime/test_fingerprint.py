import pytest

import heavytail
from heavytail.runtime.fingerprint import module_file, outline, sources

CODE = '''"""Old."""
def f(x):
    if x:
        raise HeavytailError(f"no {x}")
    log.info("got %s", x)
    return {"a": """text"""}, x + "#a", 1
'''


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("Old.", "New.", True),
        ("def f(x):", '# a remark\ndef f(x):\n    """Words."""\n', True),
        ('f"no {x}"', '"never"', True),
        ("got %s", "have %s", True),
        ('x + "#a"', "(x+'#a')", True),
        ("#a", "#b", False),
        ('"""text"""', '"""other"""', False),
        (", 1\n", ", True\n", False),
        (", 1\n", ", 1.0\n", False),
        ("    log.info", "        log.info", False),
        ('"got %s", x', '"got %s", x := 2', False),
        ("raise HeavytailError", "raise ValueError", False),
    ],
)
def test_only_prose_layout_and_messages_do_not_count(old, new, same):
    assert old in CODE
    assert (outline(CODE.replace(old, new)).digest == outline(CODE).digest) == same


def test_a_text_after_a_colon_is_no_docstring():
    first, second = (outline(f'names = {{"a":\n    """{text}"""\n}}') for text in "xy")
    assert first.digest != second.digest


@pytest.mark.parametrize("name", heavytail.__all__)
def test_a_public_name_counts_as_the_module_that_defines_it(tmp_path, name):
    (file := tmp_path / "user.py").write_text(f"from heavytail import {name}\n")
    assert sources(file) == {file, *sources(module_file(getattr(heavytail, name).__module__))}


def test_a_docstring_counts_where_the_code_reads_it():
    code = CODE + "TITLE = __doc__\n"
    assert outline(code).digest != outline(code.replace("Old.", "New.")).digest
