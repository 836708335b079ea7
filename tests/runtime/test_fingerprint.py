import ast
import io
import re
import tokenize

import pytest

import heavytail
from heavytail.runtime.fingerprint import PACKAGE, module_file, sources, without_messages, without_prose


def tokens(code):
    """What Python's own tokenizer finds, less comments, layout and docstrings."""
    found = []
    for token in tokenize.generate_tokens(io.StringIO(code).readline):
        is_docstring = (
            token.string.startswith('"""') and found[-1:] in ([], [":"]) and token.line.lstrip()[0] == '"'
        )
        if token.string.strip() and token.type != tokenize.COMMENT and not is_docstring:
            found.append(token.string)
    return found


def test_every_token_of_the_packages_code_counts():
    for file in PACKAGE.rglob("*.py"):
        code = file.read_text(encoding="utf-8")
        assert tokens(without_prose(code)) == tokens(code), file


@pytest.mark.parametrize(
    ("edited", "same"),
    [
        ('"""New."""\n\ndef f(x):\n    """Other\n\n    words."""\n    return x + "#a"\n', True),
        ('"""Old."""\n# a remark\ndef f(x):\n\n    # it\'s "new"\n    return x + "#a"  # here too\n\n', True),
        ('"""Old."""\ndef f(x):\n    return x + "#b"\n', False),
        ('"""Old."""\ndef f(x):\n    return x + "# a"\n', False),
    ],
)
def test_prose_does_not_count_and_strings_do(edited, same):
    assert (without_prose(edited) == without_prose('"""Old."""\ndef f(x):\n    return x + "#a"\n')) == same


def test_only_the_messages_of_errors_and_logs_are_left_out():
    def statements(tree):
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = ""
        return ast.dump(tree)

    emptied = 0
    for file in PACKAGE.rglob("*.py"):
        tree = ast.parse(code := file.read_text(encoding="utf-8"))
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            if re.fullmatch(r"HeavytailError|log(ger)?\.(info|warning)", ast.unparse(call.func)):
                call.args, call.keywords, emptied = [], [], emptied + 1
        assert statements(ast.parse(without_messages(code))) == statements(tree), file
    assert emptied > 100


@pytest.mark.parametrize("name", heavytail.__all__)
def test_a_public_name_counts_as_the_module_that_defines_it(tmp_path, name):
    (file := tmp_path / "user.py").write_text(f"from heavytail import {name}\n")
    assert sources(file) == {file, *sources(module_file(getattr(heavytail, name).__module__))}
