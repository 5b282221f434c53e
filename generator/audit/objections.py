"""Why a sheet is not current, or is imported as a draft. An objection is a value with a kind."""

from enum import Enum
from typing import NamedTuple


class ObjectionKind(Enum):
    """Each kind of objection. Its value is its sentence, with a gap for each of its details."""

    # About a sheet that is verified.
    MARKED = "it is marked {!r}"
    TYPED_OVER = 'text was put onto it: "{}"'
    PARTLY_UNREAD = "{} on it was not read"
    STRAY_FIGURE = 'it holds a figure that is no part of the sheet: "{}"'
    OTHER_REASON = 'it gives a reason that its revision does not have: "{}"'
    NO_RECORD = "no material of that name has been approved"
    RECORDS_MAY_BE_OLDER = "it says revision {}, so the records here may be older than the sheet"
    RECORDS_ARE_OLDER = (
        "the records here are older than the sheet: it is revision {}, and they end at revision {}"
    )
    CONTRADICTED = (
        "{} and {} are both approved under this name, with other figures. "
        "Remove the one that is an old copy"
    )
    EQUALS_NO_REVISION = "it equals no revision; the closest is {}"
    TABLE_DIFFERS = "{} does not agree with that revision"
    ONLY_WORDS_DIFFER = "its figures are right, and only its words differ"
    SIZES_NOT_APPROVED = "sizes not approved: {}"
    SIZES_LAPSED = "sizes no longer approved: {}"

    # About a sheet that is imported.
    SHEET_IS_MARKED = "the sheet is marked {}"
    NO_CLAIM = "the sheet claims no review"
    UNCLEAR_CLAIM = '"{}" is not understood as a plain claim of review (--by approves it)'
    CLAIM_OUTLIVES_EDITS = (
        "its figures are live formulas under a fixed claim, which an edit would not remove"
    )
    DOUBTING_COMMENT = 'a comment on it says "{}"'
    CITES_ANOTHER_ALLOY = "its text cites {}, but its head says {}"
    CITES_ANOTHER_STANDARD = "its text also cites {}"
    NO_STANDARD = "the sheet names no standard"
    SUPERSEDED_FIGURES = "it holds revision {}, which revision {} has superseded"
    REPLACED_FIGURES = "it may hold figures that {} has since replaced"
    NOT_AS_APPROVED = "it says revision {}, but is not as approved"


class Objection(NamedTuple):
    """One thing that a rule found. Commands put it into words, and no code reads those."""

    kind: ObjectionKind
    details: tuple[object, ...] = ()

    def in_words(self) -> str:
        """Return it as a clause for an answer."""
        return self.kind.value.format(*self.details)


def objection(kind: ObjectionKind, *details: object) -> Objection:
    """Return an objection of that kind."""
    return Objection(kind, details)
