"""Reads brand.toml, which gives the company's name, logo, colors and page size."""

import re
from pathlib import Path
from typing import Annotated

from generator.datasheet.definitions.toml import read_toml
from generator.datasheet.definitions.validation import (
    File,
    FontCheck,
    Heading,
    Label,
    Text,
    TomlTable,
    parsed,
    validate,
)
from generator.datasheet.sheet.brand import Brand, Logo
from generator.errors import Origin, TorquesheetError, did_you_mean, quoted


def _colour(text: str) -> str:
    if not re.fullmatch("#?[0-9A-Fa-f]{6}", text):
        raise ValueError(f"{quoted(text)} is not a color. Write it as in '#1F3A52'.")
    return text.removeprefix("#").upper()


def _page_size(text: str) -> str:
    if text.title() not in ("Letter", "A4"):
        raise ValueError(f"unknown size {quoted(text)}. {did_you_mean(text, ['Letter', 'A4'])}")
    return text.title()


class Colours(TomlTable):
    """The [colors] table, with each color as six hexadecimal digits."""

    primary: Annotated[str, parsed(_colour)] = "1F3A52"
    tint: Annotated[str, parsed(_colour)] = "E8EEF3"


class BrandFile(File):
    """The keys of brand.toml. Its table of colors may be spelt either way."""

    company: Label = "Nickel Systems"
    heading: Label | None = None
    contact: Heading | None = None
    logo: Text | None = None
    page_size: Annotated[str, parsed(_page_size)] = "Letter"
    colors: Colours | None = None
    colours: Colours | None = None


def read_brand(path: Path, font_check: FontCheck | None = None) -> Brand:
    """Returns the brand that a file describes, with its logo read and checked."""
    data, origin = read_toml(path)
    file = validate(BrandFile, data, origin, font_check)
    if file.colors and file.colours:
        message = "[colors] and [colours] are one table. Keep only one of them."
        raise TorquesheetError(origin.problem(("colors",), message))
    logo = None
    if file.logo:
        logo = _logo(path.parent, file.logo, origin)
    heading = file.heading or f"{file.company} Torque Tables"
    colours = file.colors or file.colours or Colours()
    return Brand(
        file.company, heading, file.contact, logo, file.page_size, colours.primary, colours.tint
    )


def _logo(folder: Path, name: str, origin: Origin) -> Logo:
    from generator.datasheet.sheet.logo import read_logo  # Pillow is slow to import

    try:
        return read_logo(folder / name.replace("\\", "/"))
    except ValueError as failure:
        raise TorquesheetError(origin.problem(("logo",), f"logo: {failure}")) from None
