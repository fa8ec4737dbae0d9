"""Text that LaTeX sets as it reads, with no package."""

import unicodedata

_COMMANDS = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", '"': "{''}"}
    | {"\u202f": r"\,", "\u2009": r"\,", "\xa0": "~", "–": "--", "—": "---", "…": r"\ldots{}", "€": "EUR"}
    | {"‘": "`", "’": "'", "“": "``", "”": "''", "„": ",,", "£": r"\pounds{}", "¥": "JPY", "§": r"\S{}"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}"}
    | {"ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}", "⁄": "/", "\ufeff": "", "\u200b": ""}
)
_MATHEMATICS = {
    r"\bigtriangledown": "▼▽▾",
    r"\bigtriangleup": "▲△▴",
    r"\triangleright": "▶►▸›",
    r"\triangleleft": "◀◄◂‹",
    r"\rightarrow": "→",
    r"\leftarrow": "←",
    r"\uparrow": "↑",
    r"\downarrow": "↓",
    r"\leftrightarrow": "↔",
    r"\Rightarrow": "⇒",
    r"\le": "≤",
    r"\ge": "≥",
    r"\ne": "≠",
    r"\approx": "≈",
    r"\pm": "±",
    r"\times": "×✗✕",
    r"\div": "÷",
    r"\cdot": "·⋅",
    r"\bullet": "•●■",
    r"\circ": "○□",
    r"\infty": "∞",
    r"\surd": "√✓✔",
    r"\star": "★",
    r"\oslash": "⌀∅",
    r"\dagger": "†",
    r"\ddagger": "‡",
    r"\ll": "«",
    r"\gg": "»",
    r"\mu": "µ",
    r"\Sigma": "∑",
    r"\Delta": "∆",
    r"^\circ": "°",
    "'": "′",
    "''": "″",
    "-": "−",
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SYMBOLS = _COMMANDS | {
    symbol: f"${command}$" for command, symbols in _MATHEMATICS.items() for symbol in symbols
}


def in_latex(text: str) -> str:
    """A character that pdfLaTeX has no glyph for shows as its code there, and as itself in XeLaTeX."""
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(character: str) -> str:
    if character in _SYMBOLS or character.isascii():
        return _SYMBOLS.get(character, character)
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.capitalize() if character.isupper() else name}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    simple = unicodedata.normalize("NFKC", character)
    if simple != character:
        inner, form = in_latex(simple), unicodedata.decomposition(character).partition(" ")[0]
        return {"<super>": rf"\textsuperscript{{{inner}}}", "<sub>": rf"\textsubscript{{{inner}}}"}.get(
            form, inner
        )
    return rf"\ifdefined\Umathchar {character}\else{{[U+{ord(character):04X}]}}\fi{{}}"
