"""Says in words what a change did to the torques, for someone who may have to re-torque."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from generator.datasheet.approval.record import Revision
from generator.datasheet.engineering.columns import recorded_columns
from generator.datasheet.engineering.figures import round_half_up, rounds_to
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import compute


def torque_effect(before: Revision, now: Material) -> list[str]:
    """Return sentences on the torques that a revision and a material both have, if any."""
    changes = _changes_by_condition(before, now)
    by_condition = {_sentence(each, "torque") for each in changes.values()}
    if len(by_condition) == 1:
        every_change = [change for each in changes.values() for change in each]
        return [_sentence(every_change, "torque")]
    return [_sentence(each, f"{condition} torque") for condition, each in changes.items()]


def changes_a_torque(before: Revision, now: Material) -> bool:
    """Whether any torque of the revision is another now, or has gone with its condition."""
    changes = _changes_by_condition(before, now)
    return len(changes) < len(before.inputs.conditions) or any(map(any, changes.values()))


def _changes_by_condition(before: Revision, now: Material) -> dict[str, list[Fraction]]:
    """Return the share by which each torque rose, or 0 where its released figure still holds.

    The share is taken before rounding, or else one factor would give each small size another
    percentage. A released figure that its own inputs do not give is taken as it was printed.
    """
    columns = recorded_columns(before.inputs)
    new_rows = {row.thread: row for row in compute(now).rows}
    changes = defaultdict(list)
    for old_row in compute(before.inputs).rows:
        new_row = new_rows.get(old_row.thread)
        for column, printed in zip(columns, before.figures[old_row.thread], strict=True):
            if not (new_row and column.condition and column.label in new_row.torques):
                continue
            old, new = (column.value(row) / column.unit.size for row in (old_row, new_row))
            if printed and not rounds_to(old, printed):
                old = Fraction(printed)
            changes[column.label].append(Fraction(0) if rounds_to(new, printed) else new / old - 1)
    return changes


def _sentence(changes: Sequence[Fraction], torque: str) -> str:
    """Sum up the changes. `torque` is what to call one of them, as in `Dry torque`."""
    lower = [-change for change in changes if change < 0]
    higher = [change for change in changes if change > 0]
    unchanged = changes.count(0)
    if unchanged == len(changes):
        return f"No {torque} has changed."
    counts = {}
    if lower:
        counts[f"{_extent(lower)} lower"] = len(lower)
    if higher:
        counts[f"{_extent(higher)} higher"] = len(higher)
    if unchanged:
        counts["unchanged"] = unchanged
    if len(counts) == 1:
        [effect] = counts
        return f"Every {torque} is {effect}."
    *first, last = (f"{n} {'is' if n == 1 else 'are'} {effect}" for effect, n in counts.items())
    return f"Of the {len(changes)} {torque}s, {', '.join(first)} and {last}."


def _extent(shares: Sequence[Fraction]) -> str:
    """Return how large the shares are, in whole percent."""
    least, most = (round_half_up(100 * share, 0) for share in (min(shares), max(shares)))
    if most == 0:
        return "less than 1%"
    if least == 0:
        return f"up to {most}%"
    if least == most:
        return f"{most}%"
    return f"{least}% to {most}%"
