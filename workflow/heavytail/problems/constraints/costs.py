"""Reading the costs of elements."""

import csv
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from heavytail.errors import HeavytailError

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.IGNORECASE)


def amount(value: Any, what: str) -> Fraction:
    """A cost or a capacity. A float counts as the decimal that it prints as, so 0.1 + 0.2 is 0.3."""
    is_number = isinstance(value, Fraction) or _NUMBER.fullmatch(str(value).strip())
    if not is_number or not 0 <= (number := Fraction(str(value))) < 10**300:
        raise HeavytailError(f"{what} must be a finite number, 0 or more, not {value!r}")
    return number


def read_costs(costs: Path | Mapping[Any, Any]) -> dict[Any, Fraction]:
    """Each label's cost, from a mapping or from a file with a label and a cost in each line."""
    if isinstance(costs, Mapping):
        return {label: amount(cost, f"costs: the cost of {label!r}") for label, cost in costs.items()}
    found: dict[Any, Fraction] = {}
    for row, (where, label, cost) in enumerate(_rows(costs)):
        if row == 0 and not _NUMBER.match(cost):  # a header
            continue
        if label in found:
            raise HeavytailError(f"{where}: {label!r} has a cost already")
        found[label] = amount(cost, f"{where}: the cost of {label!r}")
    return found


def _rows(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each line's place, label and cost. The first line shows the delimiter."""
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise HeavytailError(f"costs: cannot read {path}: {error.strerror}") from None
    except UnicodeError:
        raise HeavytailError(f"costs: {path} is not text in UTF-8") from None
    delimiter = ""
    for number, line in enumerate(text.splitlines(), 1):
        if not line.strip(" \t,;") or line.lstrip().startswith("#"):
            continue
        delimiter = delimiter or next((each for each in "\t;," if each in line), " ")
        line = line.strip() if delimiter == " " else line
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        if len(fields) < 2 or any(map(str.strip, fields[2:])):
            raise HeavytailError(f"{path}, line {number}: expected a label and a cost, not {line[:60]!r}")
        label, cost = (field.strip() for field in fields[:2])
        if delimiter == ";" and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cost):
            raise HeavytailError(
                f"{path}, line {number}: between semicolons, the point in {cost} may separate thousands or "
                "decimals. Leave it out, or write a decimal comma."
            )
        yield f"{path}, line {number}", label, cost.replace(",", ".") if delimiter == ";" else cost
