"""A project's approved records, and which of them a held sheet may belong to."""

from collections import defaultdict
from functools import cached_property
from pathlib import Path

from generator.datasheet.approval.record import Record
from generator.datasheet.approval.records import read_record, records_in
from generator.datasheet.approval.twins import contradicts
from generator.errors import Problems, TorquesheetError
from generator.files.names import name_key, slug


class RecordIndex:
    """Reads the records when the first is needed. A damaged one is a warning in `problems`."""

    def __init__(self, materials_folder: Path, problems: Problems) -> None:
        self.paths = {path.stem: path for path in records_in(materials_folder)}  # by id
        self._problems = problems
        self._damaged: dict[str, TorquesheetError] = {}  # by id, once `records` has read them

    @cached_property
    def records(self) -> list[Record]:
        """Every record that can be read."""
        records = []
        for id, path in self.paths.items():
            try:
                records.append(read_record(path))
            except TorquesheetError as failure:
                self._damaged[id] = failure
                self._problems.warn(*failure.problems)
        return list(filter(None, records))

    def for_sheet(self, name: str, uns: tuple[str, ...], stamped_ids: set[str]) -> list[Record]:
        """Return the records that ever had the sheet's name, or else those with its UNS numbers.

        Among records with one name, the ids that are stamped into the file choose. Without a
        stamp, the id that the name would give does. If that record is damaged, this raises.
        """
        named = self._by_name.get(name_key(name), [])
        likely_ids = (stamped_ids & self.paths.keys()) or {slug(name)}
        damaged_ids = likely_ids & self._damaged.keys()
        if damaged_ids:
            raise self._damaged[min(damaged_ids)]
        if named:
            return [record for record in named if record.current.inputs.id in likely_ids] or named
        if not uns:
            return []
        return [each for each in self.records if set(each.current.inputs.uns) == set(uns)]

    def contradicting(self, record: Record) -> set[str]:
        """Return the ids of the other records that have this one's name, and other figures."""
        others = (x for x in self._by_name[name_key(record.current.inputs.name)] if x is not record)
        return {x.current.inputs.id for x in others if contradicts(record.current, x.current)}

    @cached_property
    def _by_name(self) -> dict[str, list[Record]]:
        """Each record under every name that any of its revisions had."""
        by_name = defaultdict(list)
        for record in self.records:
            for key in {name_key(each.inputs.name) for each in record.revisions}:
                by_name[key].append(record)
        return by_name
