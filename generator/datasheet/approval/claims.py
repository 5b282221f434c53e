"""Finds a claim of review in an owner's own words.

The tests err in opposite directions. A sentence that could be a claim is kept off a draft, but
only one that is understood from its first word to its last can approve an imported sheet.
"""

import re

DRAFT = "DRAFT"

_LONGEST_CLAIM = 400  # characters

# These patterns stay text until they are used, as compiling them would slow every start.
_SUBJECT = r"(?:tables?|sheets?|datasheets?|charts?|figures|values|numbers|torques|data|it|they)"
_CHECKED = (
    r"(?:re-?viewed|approved|checked|verified|validated|confirmed|vetted|audited|signed[ -]off)"
)
_HAS_BEEN = r"(?:was|were|is|are|ha(?:s|ve)\ been)"
_HEDGE = r"(?:not|never|no|nobody|none|if|once|when|until|unless|assum\w+|\w+n['’]t)"

# The parts of a claim that is understood. Every word is from a list, except for a name.
_THE_SHEET = rf"""(?:(?:this|these|the|our|all)\ )?(?:(?:bolt|torque|data|above)\ ){{0,2}}{_SUBJECT}
    (?:\ (?:above|shown|here|herein|(?:in|on)\ this\ {_SUBJECT}))?"""
_WAS_CHECKED = rf"""(?:(?:carefully|independently|fully|thoroughly|duly|formally)\ )?
    {_CHECKED}(?:\ (?:and|&)\ {_CHECKED})?"""
_NO_NAME = rf"""(?:{_HEDGE}|but|and|found|wrong|incorrect|rejected|failed|pending|tbd|mistake
    |your|name)\b"""
_NAME_WORD = rf"(?!{_NO_NAME})(?-i:[^\W\da-z_])[\w.'’&-]*"
_NAME = rf"{_NAME_WORD}(?:,?\ (?:(?:of|&|van|von|de)\ )?{_NAME_WORD}){{0,6}}"
_REVIEWER = rf"""(?:us|we|engineering|{_NAME}
    |(?:an?|our|the|one\ of\ our)
     (?:\ (?:licensed|professional|qualified|registered|chartered|senior|chief|staff|mechanical
          |design|independent|own|{_NAME_WORD})){{0,3}}
     \ (?:engineers?|engineering\ (?:department|team|staff)))"""
_WHEN = (
    r"(?:,?\ (?:(?:in|on)\ )?(?:\d[\d/.-]*|(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)\w*))"
)
_RIGHT = r"(?:accurate|correct)"
_ENDORSEMENT = rf"""(?:
    (?:{_HAS_BEEN}\ )?(?:believed|found)(?:\ by\ {_REVIEWER})?
     (?:\ it|\ them)?(?:\ to\ be)?\ {_RIGHT}
    |(?:{_REVIEWER}\ )?believes?\ (?:it|them)\ to\ be\ {_RIGHT}
    |stands?\ by\ (?:it|them))"""
_KNOWN_CAVEAT = rf"""(?:
    (?:{_REVIEWER}\ (?:accepts?|assumes?)\ )?no\ (?:liability|responsibility|warranty)
    |(?:(?:it\ |they\ )?(?:is|are)\ )?(?:not\ an?|no)\ (?:substitute\ for\ )?
     (?:(?:professional|engineering|bolt)\ ){{0,3}}design)"""
_WHOLE_CLAIM = rf"""(?ix)
    (?: {_THE_SHEET}\ {_HAS_BEEN}\ {_WAS_CHECKED}(?:\ by\ {_REVIEWER})?  # This table was reviewed
      | {_REVIEWER}(?:\ ha(?:s|ve))?\ {_WAS_CHECKED}\ {_THE_SHEET}      # An engineer checked it
      | {_WAS_CHECKED}\ by:?\ {_REVIEWER} )                             # Checked by J. Doe, P.E.
    (?:\ for\ accuracy)? {_WHEN}{{0,3}}
    (?:,?\ (?:and|&)\ {_ENDORSEMENT})?                                  # and stands by it
    (?:[,;]?\ (?:and|but)\ {_KNOWN_CAVEAT})?                            # but no liability
    [.!]?"""

# The first words of a claim, whatever follows them. No hedge may stand before the verb.
_OPENING = rf"""(?ix) (?!.*\b{_HEDGE}\b.*\b{_CHECKED})
    (?: (?:(?:this|these|the|our)(?:\ \w+)?\ )?{_SUBJECT}(?:\ \w+){{0,2}}
        \ {_HAS_BEEN}(?:\ \w+ly)?\ {_CHECKED}
      | (?:an?|our|the)(?:\ \w+){{0,2}}\ engineers?(?:\ ha(?:s|ve))?\ {_CHECKED}
        \ (?:this|these|the)(?:\ \w+)?\ {_SUBJECT}
      | {_CHECKED}(?:\ and\ \w+)?\ by )\b"""

_REVIEW_WORD = rf"(?i)\b(?:{_CHECKED}|certified|endorsed|stamped|review|approval|sign-off)\b"
_SHEET_OR_PERSON = rf"(?i)\b(?:{_SUBJECT}|by|engineer\w*|P\.?E)\b"
_REVIEW_OR_ENGINEER = r"(?i)review|engineer|\bP\.?E\b|signed"
# What stands just before a review word that denies the review, or only advises one.
_ADVICE_OR_DENIAL = r"""(?ix)
    (?: \b(?:not|never|\w+n['’]t)(?:\ yet)?(?:\ been)?                  # has not been
      | \b(?:must|should|shall|will|to|please)(?:\ be)?                 # must be
      | \b(?:have|get)\ (?:it|(?:your|the|each)(?:\ \w+){1,2})          # have your joint
      | \b(?:seek|obtain|needs?|requires?)(?:\ \w+){0,2} )              # needs a second
    (?:\ \w+ly)?\ $"""

# Words that may take back a claim in another sentence, unless that only warns of what could be.
_AGAINST_THE_SHEET = r"""(?ix) \b(?: errors? | mistakes? | wrong | incorrect | inaccurate | faulty
    | unsafe | unreliable | reject\w+ | retract\w+ | revoked | disagree\w* | disput\w+
    | (?:not|never|\w+n['’]t)\ (?:be\ )?(?:rely|relied|trust\w*) )\b"""
_ONLY_A_WARNING = r"""(?ix) \b(?: liab\w+ | responsib\w+ | warrant\w+ | guarantee\w* | omissions?
    | may | might | can | could | if | any | report | alone | solely )\b"""

_SENTENCE_END = r"""(?x)
    (?<=[.!?]) (?<!\b[A-Z]\.) (?<!\b(?:No|Mr|Ms|Dr)\.) \s+ (?![a-z\s])  # not after an initial
    | (?<=[.!?]["”)]) \s+ (?=[A-Z])                                     # after a closing quote
    | (?<=[a-z]{3}\.) (?=[A-Z][a-z]+\ )                                 # the space was lost
    | (?<!\s) \s+ (?=This\ (?:table|chart|sheet)\ )                     # the full stop was lost"""
# The gap before a clause that limits liability: `... was reviewed, but we accept no liability`.
_BEFORE_A_CAVEAT = r"""(?ix) (?: (?<=[,;])\s+ | \s(?=but\ ) )
    (?= [^,;]{0,200}? (?:liab|substitute|consult|warrant|responsib) )"""


def sentences(text: str) -> list[str]:
    """Split a paragraph into its sentences."""
    return re.split(_SENTENCE_END, text)


def claims_review(sentence: str) -> bool:
    """Whether the whole sentence is understood, and says that the sheet was reviewed."""
    return len(sentence) <= _LONGEST_CLAIM and bool(re.fullmatch(_WHOLE_CLAIM, sentence))


def opens_as_claim(sentence: str) -> bool:
    """Whether the sentence begins as a claim of review does, whatever it goes on to say."""
    return bool(re.match(_OPENING, sentence[:_LONGEST_CLAIM]))


def may_claim_review(sentence: str) -> bool:
    """Whether a reader could take this sentence for a claim of review."""
    if not re.search(_SHEET_OR_PERSON, sentence):
        return False
    for word in re.finditer(_REVIEW_WORD, sentence):
        just_before = sentence[max(0, word.start() - 80) : word.start()]
        if not re.search(_ADVICE_OR_DENIAL, just_before):
            return True
    return False


def may_take_back_a_claim(sentence: str) -> bool:
    """Whether a sentence speaks against the sheet, as `Errors were found.` does."""
    is_against = re.search(_AGAINST_THE_SHEET, sentence)
    return bool(is_against and not re.search(_ONLY_A_WARNING, sentence))


def reads_as_claim(sentence: str) -> bool:
    """Whether a note is so like a claim of review that it deserves a warning on a draft."""
    if opens_as_claim(sentence):
        return True
    return bool(re.search(_REVIEW_OR_ENGINEER, sentence)) and may_claim_review(sentence)


def split_claim(text: str) -> tuple[str, str]:
    """Return what could claim a review in a disclaimer, and the rest of it.

    A caveat that ends a claim's sentence belongs to the rest, so that a draft still prints it.
    """
    claim = []
    rest = []
    for sentence in sentences(text):
        if not may_claim_review(sentence):
            rest.append(sentence)
            continue
        first, *caveat = re.split(_BEFORE_A_CAVEAT, sentence, maxsplit=1)
        if caveat and may_claim_review(first) and not re.search(_REVIEW_WORD, caveat[0]):
            claim.append(first)
            rest += caveat
        else:
            claim.append(sentence)
    if not claim:
        return "", text
    return " ".join(claim), " ".join(rest)
