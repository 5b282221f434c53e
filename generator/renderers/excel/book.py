"""A workbook of protected, printable tabs."""

import re
from typing import Any, cast

from openpyxl import Workbook
from openpyxl.styles import Font, NamedStyle
from openpyxl.utils.indexed_list import IndexedList

from generator.documents.edition import Edition
from generator.renderers.excel import package
from generator.renderers.excel.styles import FONT, looks, style_parts
from generator.renderers.excel.tab import Tab

_TITLE_LENGTH = 31


class Book:
    def __init__(self, edition: Edition, title: str) -> None:
        self.edition = edition
        self._looks = looks(edition.brand)
        self._tabs: list[Tab] = []
        self._taken = {"history"}  # Excel keeps this name for itself
        self._styled: set[str] = set()
        self._workbook = cast(Any, Workbook())
        self._workbook.remove(self._workbook.active)
        # Column widths are counted in digits of the default font.
        self._workbook._fonts = IndexedList([Font(FONT, 10)])
        self._workbook._named_styles["Normal"].font = Font(FONT, 10)
        self._workbook.properties.title = f"{edition.brand.heading}: {title}"
        self._workbook.properties.creator = edition.brand.company

    def add_tab(self, name: str) -> Tab:
        worksheet = self._workbook.create_sheet(self._title(name))
        self._tabs.append(Tab(worksheet, self.edition, self._looks, self._style))
        return self._tabs[-1]

    def move_last(self, tab: Tab) -> None:
        self._workbook.move_sheet(tab.ws, len(self._tabs))

    def to_bytes(self) -> bytes:
        return package.save(self._workbook, {tab.ws.title: tab.results for tab in self._tabs})

    def _title(self, name: str) -> str:
        """Valid, and distinct in any letter case."""
        valid = re.sub(r"[\\/:*?\U00010000-\U0010ffff]", "-", name)
        valid = valid.translate(str.maketrans("[]'", "()’"))
        title, number = valid[:_TITLE_LENGTH].rstrip(), 1
        while title.casefold() in self._taken:
            suffix = f" ({(number := number + 1)})"
            title = valid[: _TITLE_LENGTH - len(suffix)].rstrip() + suffix
        self._taken.add(title.casefold())
        return title

    def _style(self, look: str) -> str:
        name = f"Sheet {look}"  # apart from Excel's own Title, Input and Note
        if look not in self._styled:
            self._styled.add(look)
            font, fill, border, alignment, protection = style_parts(self._looks[look])
            style = NamedStyle(name, font, fill, border, alignment, None, protection)
            self._workbook.add_named_style(style)
        return name
