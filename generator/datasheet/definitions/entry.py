"""One definition that has been read, but not yet validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from generator import limits
from generator.datasheet.definitions.schema import Definition
from generator.datasheet.definitions.validation import FontCheck, validate
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.uns import uns_numbers
from generator.errors import Key, Origin, Problem, Problems
from generator.files.names import check_id

TOO_MANY = f"holds over {limits.MATERIALS:,} materials, which is the limit. Split it."


@dataclass(frozen=True)
class Entry:
    """A definition as its file has it. It can be found by name even if it has mistakes."""

    id: str
    data: Mapping[str, Any]
    origin: Origin
    unread: Mapping[Key, Problem] = field(default_factory=dict)  # keys whose cells gave no value
    unreadable_text: str | None = None  # of the broken file that it stands for; may be empty

    @property
    def name(self) -> str:
        """Its name, or nothing if it has none."""
        return " ".join(str(self.data.get("name", "")).split())

    @property
    def standard(self) -> str:
        """Its standard, or nothing if it has none."""
        return str(self.data.get("standard", ""))

    @property
    def uns(self) -> list[str]:
        """Its UNS numbers, however they were listed."""
        return uns_numbers(str(self.data.get("uns", ""))[: limits.HEADING])

    @property
    def aliases(self) -> list[str]:
        """The further names that find it."""
        aliases = self.data.get("aliases", [])
        if not isinstance(aliases, list):
            return [str(aliases)]
        return list(map(str, aliases[: limits.ALIASES]))

    def material(self, font_check: FontCheck | None = None) -> Material:
        """Validate it, and raise every mistake that it has."""
        problems = Problems()
        problems.found += self.unread.values()
        try:
            if self.id or self.name:  # else the missing name is the mistake
                check_id(self.id)
        except ValueError as failure:
            problems.found.append(self.origin.problem(("id",), str(failure)))
        with problems.gather():
            definition = validate(Definition, self.data, self.origin, font_check, self.unread)
        problems.raise_any()
        return definition.material(self.id, self.origin)
