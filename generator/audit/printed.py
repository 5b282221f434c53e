"""What the importer finds in a file that someone holds. The rules of trust judge these values."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.approval.differences import PrintedCell
from generator.datasheet.approval.record import Approval
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Diameter, Thread
from generator.datasheet.engineering.units import Unit
from generator.extract.additions import Addition, AdditionKind

SOURCE = "the published sheet"  # of an imported definition, and of its approval


class PartKind(Enum):
    """What a page, a tab or an attachment is, where it is no sheet."""

    OTHER_TEXT = auto()  # it was read, and is about something else
    BLANK = auto()
    OF_A_CATALOG = auto()  # such as the contents, whose figures are not compared
    UNREAD = auto()  # it could be a sheet


class OtherPart(NamedTuple):
    """A part of a file that is no sheet, or that could not be read."""

    kind: PartKind
    place: str  # as in `page 3`
    text: str = ""  # its first words, or why it was not read
    annotations: tuple[str, ...] = ()  # the notes and comments on it


class BandRange(NamedTuple):
    """The diameters that a yield row or a heading says that it holds for."""

    over: Diameter | None
    up_to: Diameter | None


class PrintedEquations(NamedTuple):
    """What the sheet says that it does, where that can be read."""

    proof_shares: tuple[Fraction, ...] = ()
    clamp_share: Fraction | None = None
    has_preload: bool = False
    bolt_stress: str = ""


class PrintedClaim(NamedTuple):
    """What a sheet's disclaimer says of a review."""

    understood: tuple[str, ...] = ()  # sentences that plainly say that it was reviewed
    unclear: tuple[str, ...] = ()  # others that speak of a review, or may take one back
    outlives_edits: bool = False  # live formulas stand under it, and no edit would remove it


class PrintedSetting(NamedTuple):
    """A row of a schedule: the torque for one item in one condition."""

    size: Thread
    revision: int | None  # none for a draft
    label: str  # the condition, perhaps with its lubricant
    k: Decimal
    unit: Unit
    torque: Decimal
    passes: tuple[tuple[Fraction, Decimal], ...]  # each pass's share of the torque, and its figure


@dataclass
class LooseFigures:
    """One alloy's figures that stand outside its sheet, in a catalog or in a schedule."""

    label: str  # the alloy's name, with its id in brackets where two names are alike
    place: str
    cells: list[PrintedCell] = field(default_factory=list)
    strengths: list[PrintedCell] = field(default_factory=list)  # the yield, size by size
    nut_factors: set[tuple[str, Decimal]] = field(default_factory=set)  # with their conditions
    sentences: list[str] = field(default_factory=list)
    settings: list[PrintedSetting] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class PrintedSheet:
    """One sheet as it stands on the page, or one row of a catalog's index."""

    material: Material  # with the default method: which one it follows is for the audit
    place: str = ""  # the tab or the page, where the file has several
    cells: tuple[PrintedCell, ...] = ()
    loose: tuple[LooseFigures, ...] = ()  # its alloy's figures elsewhere in the file
    text: str = ""  # all of it but the caution
    listed_uns: str = ""  # what stands between `UNS` and the rest of the torques' title
    restated: tuple[tuple[str, str], ...] = ()  # each yield, and the same in its second unit
    band_ranges: tuple[BandRange, ...] = ()
    under_table: str = ""  # the equations and their notes
    equations: PrintedEquations = field(default_factory=PrintedEquations)
    sentences: tuple[str, ...] = ()  # of the assumptions and the disclaimer
    claim: PrintedClaim = field(default_factory=PrintedClaim)
    marks: tuple[str, ...] = ()  # words that say that it is a draft, obsolete or the like
    additions: tuple[Addition, ...] = ()
    revision: int | None = None
    approval: Approval = field(default_factory=Approval)
    is_ours: bool = False  # it bears our line of revision or of draft, so its layout is known
    customer: str = ""
    in_schedule: bool = False  # it has only the sizes of one order

    @property
    def is_index_row(self) -> bool:
        """Whether it is a row of a catalog's index, which has inputs, but no figures or prose."""
        return not self.cells

    @property
    def claims_review(self) -> bool:
        """Whether it plainly says that it was reviewed, and bears no mark against that."""
        return bool(self.claim.understood) and not self.marks

    def added(self, *kinds: AdditionKind) -> list[str]:
        """Return the text of each addition of those kinds."""
        return [addition.text for addition in self.additions if addition.kind in kinds]


class HeldFile(NamedTuple):
    """Everything in a file: each page, tab or part of it belongs to one of these."""

    sheets: list[PrintedSheet]
    loose: list[LooseFigures]
    other_parts: list[OtherPart]


class ExpectedText(NamedTuple):
    """What we print below the rows of a revision's sheet, in one wording."""

    under_table: tuple[str, ...]  # all the equations, and then each note under them
    sentences: tuple[str, ...]  # of the assumptions and the disclaimer
    optional: tuple[str, ...]  # sentences that it may have too, such as the claim of review
    conditions: dict[str, str]  # each condition's name, by its label in a schedule
