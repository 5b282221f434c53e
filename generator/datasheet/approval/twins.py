"""Two approved definitions that have one name, but other figures.

A backup copy makes such a twin. It keeps the old figures after the original has been corrected,
and nothing in the twin's own record says that they are out of date.
"""

from generator.datasheet.approval.record import Revision
from generator.datasheet.approval.status import Candidate
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import compute_row
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Units
from generator.errors import TorquesheetError, shown
from generator.files.names import same_name


def refuse_twins(one: Candidate, other: Candidate) -> None:
    """Refuse two approved definitions that contradict each other."""
    if not (one.is_approved_as_defined and other.is_approved_as_defined):
        return
    assert one.revision and other.revision
    if contradicts(one.revision, other.revision):
        first, second = sorted([one.material, other.material], key=lambda material: material.id)
        message = (
            f"{first.id} and {second.id} (in {shown(second.origin.file)}) are both approved as "
            f"{first.name}, with other figures for the same size and condition. Move the old one "
            "and its record out of materials/, or give each a name of its own."
        )
        raise TorquesheetError(first.origin.problem(("name",), message))


def contradicts(one: Revision, other: Revision) -> bool:
    """Whether two revisions have one name, but other figures for the same size and condition."""
    if not same_name(one.inputs.name, other.inputs.name):
        return False
    for size in one.figures.keys() & other.figures.keys():
        ours, theirs = _torques(one.inputs, size), _torques(other.inputs, size)
        if any(ours[name] != theirs[name] for name in ours.keys() & theirs.keys()):
            return True
    return False


def _torques(material: Material, size: Thread) -> dict[str, str]:
    """Return each condition's torque as a sheet in the usual unit prints it."""
    torques = compute_row(material, size).torques
    return {name.casefold(): str(Units().torque.show(each)) for name, each in torques.items()}
