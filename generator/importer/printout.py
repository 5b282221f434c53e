"""The text of one sheet, as it was found in a file."""

from dataclasses import dataclass

from generator.errors import TorquesheetError


@dataclass(frozen=True)
class Printout:
    text: str  # a tab between cells, and a blank line between paragraphs
    place: str = ""  # the tab or the page, where the file has several
    margins: tuple[str, ...] = ()  # headers, footers, stamps and the tab's name
    live: bool = False  # its figures follow its inputs by formulas
    claim_follows: bool = False  # and a formula withdraws the claim when they change
    hidden: bool = False
    mistake: str = ""  # why its figures cannot be read


class NoSheet(TorquesheetError):
    """A file that can be read, and is about something else."""
