"""A project's approved records, and which of them a held sheet may belong to."""

from collections import defaultdict
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from generator.datasheet.approval.record import Record
from generator.datasheet.approval.records import read_record, records_in
from generator.errors import Problems, TorquesheetError
from generator.files.names import name_key, same_name, slug


class _ReadRecords(NamedTuple):
    sound: list[Record]
    damaged: dict[str, TorquesheetError]  # by id


class RecordIndex:
    """Reads the records when the first is needed. A damaged one is a warning in `problems`."""

    def __init__(self, materials_folder: Path, problems: Problems) -> None:
        self.paths = {path.stem: path for path in records_in(materials_folder)}  # by id
        self._problems = problems

    @property
    def records(self) -> list[Record]:
        """Every record that can be read."""
        return self._read.sound

    def for_sheet(self, name: str, uns: tuple[str, ...], stamped_ids: set[str]) -> list[Record]:
        """Return the records that ever had the sheet's name, or else those with its UNS numbers.

        Among records with one name, the ids that are stamped into the file choose. Without a
        stamp, the id that the name would give does. If that record is damaged, this raises.
        """
        likely_ids = stamped_ids & self.paths.keys()
        if not likely_ids:
            likely_ids = {slug(name)} & self.paths.keys()
        damaged_ids = likely_ids & self._read.damaged.keys()
        if damaged_ids:
            raise self._read.damaged[min(damaged_ids)]
        named = self._by_name.get(name_key(name), [])
        if named:
            return [record for record in named if record.current.inputs.id in likely_ids] or named
        if not uns:
            return []
        return [each for each in self.records if set(each.current.inputs.uns) == set(uns)]

    def namesakes(self, record: Record) -> dict[str, Record]:
        """Return the other records whose current revision has this one's name, by id."""
        name = record.current.inputs.name
        return {
            other.current.inputs.id: other
            for other in self._by_name[name_key(name)]
            if other is not record and same_name(other.current.inputs.name, name)
        }

    @cached_property
    def _read(self) -> _ReadRecords:
        read = _ReadRecords([], {})
        for id, path in self.paths.items():
            try:
                record = read_record(path)
            except TorquesheetError as failure:
                read.damaged[id] = failure
                self._problems.warn(*failure.problems)
                continue
            if record:
                read.sound.append(record)
        return read

    @cached_property
    def _by_name(self) -> dict[str, list[Record]]:
        """Each record under every name that any of its revisions had."""
        by_name = defaultdict(list)
        for record in self.records:
            for key in {name_key(each.inputs.name) for each in record.revisions}:
                by_name[key].append(record)
        return by_name
