"""Markdown, HTML and LaTeX, down to their words."""

import html
import re

_TAG = re.compile(
    r"</?(su[bp]|[biup]|em|strong|span|div|br|hr|img|font|center|h[1-6]|html|body|ol|ul|li"
    r"|table|caption|t[rdh]|thead|tbody|tfoot|col|colgroup)\b(?:\s[^<>]{0,500})?/?>",
    re.I,
)
_TAG_GAPS = {"td": "\t", "th": "\t", "tr": "\n", "br": " ", "li": " "}
_BLOCKS = ("p", "div", "table", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_MATH = re.compile(r"\$\$([^$]{1,400})\$\$|\$([^$\n]{1,400})\$|\\\((.{1,400}?)\\\)")
_LATEX = {"sigma": "σ", "pi": "π", "times": "*", "cdot": "*"}
_HIDDEN = 0xF0000  # escaped Markdown characters wait in this private range


def without_markup(text: str) -> str:
    """Table cells are left with a tab between them."""
    text = _MATH.sub(_without_latex, re.sub(r"(?<!\\)((?:\\\\)*)\\\$", r"\1&#36;", text))
    text = re.sub(r"\\([!-/:-@\[-`{-~])", lambda c: chr(_HIDDEN + ord(c[1])), text)
    text = re.sub(r"<!--.{0,2000}?-->|!\[[^\]\n]{0,2000}\]\([^)\n]*\)", "", text, flags=re.S)
    text = re.sub(r"(?<=\d)(?=<sup>\d+</sup>[/⁄])", " ", text)  # a mixed fraction
    text = re.sub(r"(?m)^ *[-*•] +(?=\(\d+\))", "", text)
    text = _TAG.sub(_tag_gap, text)
    text = re.sub(r"(?m)^(#{1,6} +|[-|:+= \t]+$)", "", text).replace("|", "\t")
    text = re.sub(r"(?<![^\s(])[*_]{1,3}(?=[^\s*_])|(?<=[^\s*_])[*_]{1,3}(?![^\s).,:])", "", text)
    return html.unescape(text).translate({_HIDDEN + code: code for code in range(128)})


def _tag_gap(tag: re.Match[str]) -> str:
    name = tag[1].lower()
    return "\n\n" if name in _BLOCKS else _TAG_GAPS.get(name, "")


def _without_latex(math: re.Match[str]) -> str:
    inner = math[1] or math[2] or math[3]
    if math[3] and not re.search(r"[\\^_]", inner):
        return math[0]  # brackets that Markdown has escaped
    if re.match(r"\d", inner) and re.search(r"[a-z]{2} ", inner) and "\\" not in inner:
        return math[0]  # two prices
    inner = re.sub(r"\\frac\{(\w+)\}\{(\w+)\}", r" \1/\2", inner)
    inner = re.sub(r"\\([a-zA-Z]+)", lambda command: _LATEX.get(command[1], ""), inner)
    return re.sub(r"\\[,;! ]|[{}]", "", inner).strip()
