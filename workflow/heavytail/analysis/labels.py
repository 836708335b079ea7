"""Names and labels in LaTeX, figures and pages: where a formula is, and what cannot be shown."""

import logging
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

logger = logging.getLogger(__name__)

_DOLLAR = re.compile(r"(?<!\\)\$")


class Part(NamedTuple):
    """A stretch of a label."""

    text: str  # of a formula, without its dollar signs
    is_formula: bool


def parts_of(label: str) -> list[Part]:
    r"""A formula stands between dollar signs. Those of prices are text, and so is any that is written \$."""
    label, parts, start = unicodedata.normalize("NFC", label), [], 0
    dollars = [match.start() for match in _DOLLAR.finditer(label)]
    while len(dollars) > 1:
        opening, closing = dollars.pop(0), dollars[0]
        inside = label[opening + 1 : closing]
        if _is_formula(label[:opening], inside, label[closing + 1 :]):
            parts += [_text(label[start:opening]), Part(re.sub(r"(?<!\\)%", r"\\%", inside), True)]
            start = dollars.pop(0) + 1
    return [part for part in (*parts, _text(label[start:])) if part.text]


def _text(text: str) -> Part:
    return Part(text.replace(r"\$", "$"), False)


def _is_formula(before: str, inside: str, after: str) -> bool:
    if not inside.strip() or re.search(r"(?<!\\)[&#]", inside):
        return False
    if re.search(r"[\\{]|[_^].", inside):
        return True
    marked = f"{before}\0{inside}\0{after}"
    prices = (
        r"\0 ?\.?\d.*\0\.?\d",  # $5-$10
        r"\0 \.?\d.*\0 \.?\d",  # US$ 5 to US$ 10
        r"\0\S.* \0",  # $5 for $k$, or $/h and $/day
        r"\d ?\0\W.*\d ?\0",  # 5$ or 10$
    )
    return not any(re.search(pattern, marked) for pattern in prices)


def code_point(character: str) -> str:
    """What stands for a character that cannot be shown. Empty boxes would all look alike."""
    return f"<{ord(character):X}>"


def warn_of_missing(label: str, characters: Iterable[str], medium: str) -> None:
    """Name the characters of this name or label that became code points, if there are any."""
    if named := [f"{character!r} (U+{ord(character):04X})" for character in dict.fromkeys(characters)]:
        logger.warning(
            "%s cannot show %s of %r, and gives code points instead. Choose another text in figures.labels.",
            *(medium, ", ".join(named), label),
        )
