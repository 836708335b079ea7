"""Any Unicode text as LaTeX that needs no package."""

import re
import unicodedata
from collections.abc import Iterable

from heavytail.analysis.labels import Part, code_point, warn_of_missing


def _commands(pairs: str, form: str) -> dict[str, str]:
    """From words such as `≤leq`: a character, and the name of its command."""
    return {pair[0]: form % pair[1:] for pair in pairs.split()}


_MATH = _commands(
    """αalpha βbeta γgamma δdelta εepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu µmu
    νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta
    ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ≤leq ⩽leq ≥geq ⩾geq ≠neq ≈approx ≃simeq
    ≅cong ≡equiv ∼sim ∝propto ≪ll ≫gg ≺prec ≻succ ⪯preceq ⪰succeq ≐doteq ≍asymp ±pm ∓mp ×times ÷div ·cdot
    ⋅cdot ∗ast ⋆star ★star ∘circ •bullet ∙bullet ⊕oplus ⊖ominus ⊗otimes ⊘oslash ⊙odot ∞infty ∂partial ∇nabla
    ∑sum ∏prod ∫int √surd ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ∖setminus ∅emptyset
    ∀forall ∃exists ¬neg ∧wedge ∨vee ⊤top ⊥bot ⊢vdash ⊨models ∣mid ∥parallel ‖Vert ∠angle ←leftarrow
    →rightarrow ↑uparrow ↓downarrow ↔leftrightarrow ↕updownarrow ⇐Leftarrow ⇒Rightarrow ⇑Uparrow ⇓Downarrow
    ⇔Leftrightarrow ↦mapsto ↗nearrow ↘searrow ↙swarrow ↖nwarrow ⟵longleftarrow ⟶longrightarrow
    ⇌rightleftharpoons ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ⟨langle ⟩rangle ℓell ℏhbar ℵaleph ℘wp ℜRe ℑIm †dagger
    ‡ddagger ⋯cdots △triangle ▽bigtriangledown ◁triangleleft ▷triangleright ◇diamondsuit ⋄diamond ○bigcirc
    ♠spadesuit ♣clubsuit ♡heartsuit ♭flat ♮natural ♯sharp""",
    "\\%s",
) | {"−": "-", "⁄": "/", "∕": "/", "′": "{}'", "″": "{}''", "°": r"{}^\circ", "ο": "o"}
_MATH |= {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
}

_TEXT = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}  # or they would belong to the \\ before a row
    | {"–": "--", "—": "---", "‐": "-", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}"}
    | {"\n": " ", "\t": " ", "\N{NO-BREAK SPACE}": "~", "\N{SOFT HYPHEN}": "", "\N{ZERO WIDTH SPACE}": ""}
    | _commands(
        r"""\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar `textasciigrave
        ´textasciiacute ßss øo ØO æae ÆAE œoe ŒOE łl ŁL ıi ȷj ¡textexclamdown ¿textquestiondown …dots §S ¶P
        £pounds €texteuro ¥textyen ¢textcent ₩textwon ₫textdong ₦textnaira ₱textpeso ฿textbaht ¤textcurrency
        ©textcopyright ®textregistered ™texttrademark ‰textperthousand №textnumero ¦textbrokenbar""",
        "\\%s{}",
    )
    | _commands(  # LaTeX's default encoding lacks these
        """"textquotedbl «guillemotleft »guillemotright ‹guilsinglleft ›guilsinglright „quotedblbase
        ‚quotesinglbase ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG""",
        r"{\fontencoding{T1}\selectfont\%s}",
    )
)
# By combining character: the accent in text, and in a formula.
_ACCENTS = {
    "\u0300": (r"\`{%s}", r"\grave{%s}"),
    "\u0301": (r"\'{%s}", r"\acute{%s}"),
    "\u0302": (r"\^{%s}", r"\hat{%s}"),
    "\u0303": (r"\~{%s}", r"\tilde{%s}"),
    "\u0304": (r"\={%s}", r"\bar{%s}"),
    "\u0306": (r"\u{%s}", r"\breve{%s}"),
    "\u0307": (r"\.{%s}", r"\dot{%s}"),
    "\u0308": (r"\"{%s}", r"\ddot{%s}"),
    "\u030a": (r"\r{%s}", r"\mathring{%s}"),
    "\u030b": (r"\H{%s}", ""),
    "\u030c": (r"\v{%s}", r"\check{%s}"),
    "\u0323": (r"\d{%s}", ""),
    "\u0326": (r"\textcommabelow{%s}", ""),
    "\u0327": (r"\c{%s}", ""),
    "\u0328": (r"{\fontencoding{T1}\selectfont\k{%s}}", ""),
    "\u0331": (r"\b{%s}", ""),
    "\u0338": ("", r"\not%s"),
}
_ABOVE = 230  # Unicode's class of the accents above a letter
_SCRIPTS = {"<super>": r"\textsuperscript{%s}", "<sub>": r"\textsubscript{%s}"}


def escape(text: str) -> str:
    """Text that LaTeX prints as it is. A character that plain pdfLaTeX lacks becomes its code point."""
    return typeset([Part(text, False)])


def typeset(parts: Iterable[Part]) -> str:
    """A label. The commands in its formulas stay as they are."""
    return "".join(
        f"${''.join(map(_in_formula, _letters(text)))}$" if is_formula else _in_text(text)
        for text, is_formula in parts
    )


def warn_of_unprintable(label: str) -> None:
    missing = (letter for letter in _letters(label) if _printed(letter) is None)
    warn_of_missing(label, "".join(missing), "LaTeX")


def _letters(text: str) -> list[str]:
    """Each character, with the accents that follow it."""
    return re.findall("(?s).[\u0300-\u036f]*", unicodedata.normalize("NFC", text))


def _in_text(text: str) -> str:
    latex = ""
    for letter in _letters(text):
        if (piece := _printed(letter)) is None:
            piece = _in_text("".join(map(code_point, letter)))
        is_ligature = latex[-1:] + piece[:1] in ("--", "''", ",,")
        latex += "{}" + piece if is_ligature else piece
    return latex


def _in_formula(letter: str) -> str:
    if letter.isascii():
        return letter
    if symbol := _symbol(letter):
        return f"{symbol} "
    return rf"\mbox{{{_in_text(letter)}}}"


def _printed(letter: str) -> str | None:
    """As text; None if LaTeX lacks it."""
    if letter in _TEXT:
        return _TEXT[letter]
    if letter.isascii():
        return letter if letter.isprintable() else None
    if symbol := _symbol(letter):
        return f"${symbol}$"
    return _accented(letter) or _variant(letter)


def _symbol(letter: str) -> str | None:
    """A sign of mathematics, with any accents."""
    if letter in _MATH:
        return _MATH[letter]
    base, *accents = list(unicodedata.normalize("NFD", letter))
    symbol = _MATH.get(base, base if base in "<>" and accents else None)
    for accent in accents:
        form = _ACCENTS.get(accent, ("", ""))[1]
        symbol = form % symbol if form and symbol else None
    return symbol


def _accented(letter: str) -> str | None:
    """A Latin letter. LaTeX cannot put two accents above one."""
    base, *accents = list(unicodedata.normalize("NFD", letter))
    forms = [_ACCENTS.get(accent, ("", ""))[0] for accent in accents]
    above = sum(unicodedata.combining(accent) == _ABOVE for accent in accents)
    if not (base.isascii() and base.isalpha() and forms and all(forms)) or above > 1:
        return None
    latex = f"\\{base}" if above and base in "ij" else base
    for form in reversed(forms):  # one from above must stand next to its letter
        latex = form % latex
    return latex


def _variant(letter: str) -> str | None:
    """A character that Unicode defines by others, such as ², ½ or ℃. Another typeface has its own meaning."""
    kind, _, codes = unicodedata.decomposition(letter[0]).partition(" ")
    if len(letter) > 1 or not kind.startswith("<") or kind in ("<font>", "<circle>"):
        return None
    pieces = [_printed(part) for part in _letters("".join(chr(int(code, 16)) for code in codes.split()))]
    if None in pieces:
        return None
    latex = "".join(filter(None, pieces))
    if kind == "<fraction>":  # or 1½ would read 11/2
        above, below = latex.split("$/$")
        return rf"\textsuperscript{{{above}}}/\textsubscript{{{below}}}"
    return _SCRIPTS.get(kind, "%s") % latex
