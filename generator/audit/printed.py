"""What is found in a file that someone holds. The rules of trust judge these values."""

from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from generator.audit.comparison import Change
from generator.datasheet.approval.differences import PrintedCell
from generator.datasheet.approval.record import PUBLISHED, Approval
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Units
from generator.extract.additions import Addition, AdditionKind

SOURCE = PUBLISHED  # of an imported definition, and of its approval
PAGE_DATA = "the look-up"  # the figures that the script of an HTML catalog shows


class PartKind(Enum):
    """What a page, a tab or an attachment is, where it is no sheet."""

    OTHER_TEXT = auto()  # it was read, and is about something else
    BLANK = auto()
    OF_A_CATALOG = auto()  # a page that another program has printed, which is not compared
    UNCOMPARED = auto()  # cells that cannot be composed again
    UNREAD = auto()  # it could be a sheet


class OtherPart(NamedTuple):
    """A part of a file that is no sheet, or that could not be read."""

    kind: PartKind
    place: str  # as in `page 3`
    text: str = ""  # its first words, or why it was not read
    annotations: tuple[str, ...] = ()  # the notes and comments on it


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


@dataclass(frozen=True)
class Printout:
    """The text of one sheet, as it was found in a file."""

    text: str  # a tab between cells, and a blank line between rows or paragraphs
    place: str = ""  # the tab or the page, where the file has several
    margins: tuple[str, ...] = ()  # headers, footers and watermarks
    additions: tuple[Addition, ...] = ()
    pages: int = 0  # how many, in a PDF
    live: bool = False  # its figures follow its inputs by formulas
    switched: tuple[str, ...] = ()  # texts that a formula withdraws when something changes
    tab_title: str = ""
    in_schedule: bool = False  # it has only the sizes of one order
    mistake: str = ""  # why its figures cannot be read
    seen: str = ""  # of a workbook: without what is hidden, and with all that formats add


class HeldTable(NamedTuple):
    """A table that stands outside the sheets, and repeats some of what they say."""

    kind: str  # the label of its title, or PAGE_DATA
    place: str
    rows: list[list[str]]  # the filled cells of each
    is_whole: bool = True  # it was read to its end
    hidden: str = ""  # the text of its hidden cells
    page_numbers: tuple[int, ...] = ()  # of a PDF: where its chart and each of its sheets begin
    sheet_count: int = 0  # that its contents list
    has_second_table: bool = False  # of a schedule: for the items that are not covered
    is_live: bool = False  # the sheets beside it follow their inputs by formulas


@dataclass(frozen=True, kw_only=True)
class HeldSheet:
    """Which sheet a page or a tab is, and what it shows."""

    printout: Printout
    name: str
    uns: tuple[str, ...] = ()
    revision: int | None = None
    approval: Approval = field(default_factory=Approval)
    sizes: tuple[Thread, ...] = ()
    units: Units | None = None
    customer: str = ""
    caution: str = ""
    is_ours: bool = True
    is_draft: bool = False  # it bears our notice of a draft
    has_decimal_commas: bool = False
    seen: str = ""  # what a reader sees below the letterhead, but for the caution and any marks
    text: str = ""  # all that it holds, but for our notices
    marks: tuple[str, ...] = ()  # words that say that it is a draft, obsolete or the like
    additions: tuple[Addition, ...] = ()
    in_tables: tuple[tuple[str, Change], ...] = ()  # what differs outside it, and in which place
    further_sizes: tuple[Thread, ...] = ()  # that only its catalog's look-up has
    definition: Material | None = None  # today's, for the words that a record of format 1 lacks

    @property
    def is_a_row(self) -> bool:
        """Whether it is only a row of a Markdown catalog's index, which has no figures."""
        return not self.text

    def added(self, *kinds: AdditionKind) -> list[str]:
        """Return the text of each addition of those kinds."""
        return [addition.text for addition in self.additions if addition.kind in kinds]


@dataclass(frozen=True, kw_only=True)
class PrintedSheet(HeldSheet):
    """A sheet whose inputs, figures and sentences have been read, as an import needs them."""

    material: Material  # with the default method: which one it follows is for the audit
    cells: tuple[PrintedCell, ...]
    restated: tuple[tuple[str, str], ...]  # each yield, and the same in its second unit
    equations: PrintedEquations
    sentences: tuple[str, ...]  # of the assumptions and the disclaimer
    claim: PrintedClaim

    @property
    def claims_review(self) -> bool:
        """Whether it plainly says that it was reviewed, and bears no mark against that."""
        return bool(self.claim.understood) and not self.marks


@dataclass
class HeldFile:
    """Everything in a file: each page, tab or part of it belongs to one of these."""

    printouts: list[Printout] = field(default_factory=list)
    tables: list[HeldTable] = field(default_factory=list)
    listed: slice = field(default_factory=lambda: slice(None))  # the sheets that they are about
    cautions: set[tuple[str, str]] = field(default_factory=set)  # in them, each after any name
    additions: list[Addition] = field(default_factory=list)  # that concern all of its sheets
    other_parts: list[OtherPart] = field(default_factory=list)
    sheets: list[HeldSheet] = field(default_factory=list)  # once the printouts have been read
