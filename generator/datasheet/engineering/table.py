"""The calculation."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from generator.datasheet.engineering.material import Condition, Material, band_index
from generator.datasheet.engineering.threads import Thread


@dataclass(frozen=True)
class Row:
    """One size's strength, loads and torques, unrounded."""

    thread: Thread
    yield_strength: Fraction  # psi
    stress_area: Fraction  # in²
    proof_load: Fraction  # lbf; the yield load, where a preload is given
    clamp_load: Fraction  # lbf
    torques: dict[str, Fraction]  # ft-lbf, by condition

    @property
    def share_of_yield(self) -> Fraction:
        """The clamp load as a share of the load at which the bolt yields."""
        return self.clamp_load / self.stress_area / self.yield_strength


@dataclass(frozen=True)
class TorqueTable:
    """A material, and the computed row of each of its sizes."""

    material: Material
    rows: tuple[Row, ...]


def compute_row(material: Material, thread: Thread) -> Row:
    """Compute one size. Each line here is one of the equations that a sheet prints."""
    method, bands = material.method, material.yield_strength
    yield_strength = bands[band_index(bands, thread)].strength.psi
    stress_area = method.area_of(thread)
    proof_load = yield_strength * stress_area * method.proof_share(thread)
    if method.bolt_stress:
        clamp_load = method.bolt_stress.psi * stress_area
    else:
        clamp_load = proof_load * method.clamp
    torques = {
        condition.name: Fraction(condition.k) * thread.diameter.inches * clamp_load / 12
        for condition in material.conditions
    }
    return Row(thread, yield_strength, stress_area, proof_load, clamp_load, torques)


def clamp_load_at(torque: Fraction, thread: Thread, condition: Condition) -> Fraction:
    """Return the clamp load in lbf that a torque in ft-lbf gives: the last step above, reversed."""
    return torque * 12 / (Fraction(condition.k) * thread.diameter.inches)


def compute(material: Material) -> TorqueTable:
    """Compute every size of the material."""
    return TorqueTable(material, tuple(compute_row(material, size) for size in material.sizes))


def shared_table(material: Material) -> TorqueTable:
    """Return the table that the steps of one request share. Its rows must not be changed."""
    # #5 and 1/8 in are equal diameters that print differently, so the labels are part of the key.
    labels = tuple(size.diameter.label for size in material.sizes)
    return TorqueTable(material, _shared_rows(material, labels))


@lru_cache(maxsize=16)
def _shared_rows(material: Material, _labels: tuple[str, ...]) -> tuple[Row, ...]:
    return compute(material).rows
