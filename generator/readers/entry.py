"""One definition that has been read, but not yet validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from generator import limits
from generator.errors import Key, Origin, Problem, Problems
from generator.files.names import check_id
from generator.model.material import Material
from generator.readers.schema import Definition
from generator.readers.validation import FontCheck, validate

TOO_MANY = f"holds over {limits.MATERIALS:,} materials, which is the limit. Split it."


@dataclass(frozen=True)
class Entry:
    id: str
    data: Mapping[str, Any]
    origin: Origin
    unread: Mapping[Key, Problem] = field(default_factory=dict)  # keys whose cells gave no value
    doubts: tuple[Problem, ...] = ()  # about how its row was read
    optional: bool = False  # from a tab that may be only for reference, so it never stops a build
    unreadable_text: str | None = None  # of the broken file that it stands for; may be empty

    @property
    def name(self) -> str:
        return " ".join(str(self.data.get("name", "")).split())

    def material(self, font_check: FontCheck | None = None) -> Material:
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
