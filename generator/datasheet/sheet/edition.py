"""What all the documents of one request share."""

from typing import NamedTuple

from generator.datasheet.sheet.brand import Brand
from generator.datasheet.sheet.templating import Wording
from generator.files.project import Templates


class Edition(NamedTuple):
    """The company's look and wording, and whom and which release the documents are for."""

    brand: Brand
    templates: Templates
    customer: str | None = None
    version: str | None = None
    date: str | None = None
    values_only: bool = False

    def wording(self, **values: object) -> Wording:
        """Return the wording, whose blocks can use the company's name and these values."""
        return Wording(self.templates, {"company": self.brand.company, **values})

    def byline(self, wording: Wording) -> tuple[str, ...]:
        """Return the lines under the heading: the contact, the customer and the release."""
        lines = [self.brand.contact]
        if self.customer:
            lines.append(wording.sentence("prepared_for", customer=self.customer))
        if self.version:
            lines.append(wording.sentence("release", version=self.version, date=self.date))
        return tuple(filter(None, lines))
