"""The standards, grades and conditions of heat treatment that a text names.

Each is given in one spelling, so that two texts can be compared: `ASME SB-637` and `ASTM B 637`
both name the standard `B637`, and `Cl.2` and `Class 2` both name `class 2`.
"""

import re

# ASME puts an S before the letter of each ASTM standard that it adopts: SA-193 is A193.
_ASTM_STANDARD = re.compile(r"(?<![A-Z0-9])S?([ABF])[ -]?(\d{2,4})(?!\d)")

_GRADE = re.compile(
    r"""
    \b(?:
        (?P<label>class|cl|grade|gr|type|condition|cond)
        (?:[ .-]{0,2}(?P<number>\d+[a-z]?)|[ .-]{1,2}(?P<letter>[a-z]))  # class 2, Gr.660, cond A
      | [dh]?h[ -]?(?P<aged_at>\d{3,4})[dm]?                              # H900, H 1150, DH1150
      | (?P<hot_or_cold>hot|cold)[ -]?(?:worked|drawn|rolled|finished)
      | (?P<cold_worked>cw)[12]?
      | (?P<word>
            b8[a-z]{0,2} | a[24]-\d\d                                     # B8M, A4-80
          | annealed | aged | bar | machined
          | (?:age|strain|precipitation)[ -]hardened | full[ -]size
        )
    )\b
    """,
    re.VERBOSE,
)
# Other spellings of a class: `class II`, and the `660A` that is grade 660, class A.
_ROMAN_CLASS = re.compile(r"\b(?:class|cl)[ .-]{1,2}(i{1,3})\b")
_GRADE_WITH_CLASS = re.compile(r"\b660[ -]?([a-d])\b(?![ -]?\d)")
_LABELS = {"cl": "class", "gr": "grade", "cond": "condition"}
_SYNONYMS = {"age hardened": "aged", "precipitation hardened": "aged"}


def standards_in(text: str) -> set[str]:
    """Return the ASTM standards that the text cites, each as in `B637`."""
    return {letter + number for letter, number in _ASTM_STANDARD.findall(text.upper())}


def grades_in(text: str) -> set[str]:
    """Return the grades, classes and conditions that the text names, in lower case."""
    text = _ROMAN_CLASS.sub(lambda numeral: f"class {len(numeral[1])}", text.lower())
    text = _GRADE_WITH_CLASS.sub(r"660 class \1", text)
    return set(map(_one_spelling, _GRADE.finditer(text)))


def _one_spelling(found: re.Match[str]) -> str:
    if found["label"]:
        label = _LABELS.get(found["label"], found["label"])
        return f"{label} {found['number'] or found['letter']}"
    if found["aged_at"]:
        return f"h{found['aged_at']}"
    if found["hot_or_cold"]:
        return f"{found['hot_or_cold']} worked"
    if found["cold_worked"]:
        return "cold worked"
    word = found["word"].replace("-", " ")
    return _SYNONYMS.get(word, word)
