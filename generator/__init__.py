"""Bolt torque datasheets. Only the names in `__all__` are public.

>>> table = compute_table(load_material("waspaloy"))
>>> pdf = render(table, "pdf")
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from generator.errors import TorquesheetError
from generator.version import __version__

if TYPE_CHECKING:
    from generator.api import compute_table, load_material, render
    from generator.datasheet.engineering.material import Material
    from generator.datasheet.engineering.table import TorqueTable

# openpyxl spells its XML differently where lxml happens to be installed. It reads this on import.
os.environ.setdefault("OPENPYXL_LXML", "False")

__all__ = [
    "Material",
    "TorqueTable",
    "TorquesheetError",
    "__version__",
    "compute_table",
    "load_material",
    "render",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that the command starts quickly."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("generator.api"), name)
