"""Tries the lower bounds in pyproject.toml.

It installs the package into a temporary environment, with exactly the lowest version of each
library that it names, and runs the commands there.
"""

import json
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from contextlib import chdir
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parents[1]
FORMATS = "pdf,xlsx,md,html"
ORDER = "50 pcs 1/2-13 x 2 Nitronic 60"
# Relative to the temporary folder. -I keeps PYTHONPATH from bringing in other versions.
PYTHON = "environment/bin/python"
TORQUESHEET = PYTHON, "-I", "-m", "generator"

# Gives the project a logo, and locks a copy of a sheet against edits: work for two libraries
# that the packaged files never need.
MAKE_LOGO = "from PIL import Image; Image.new('RGBA', (300, 90), 'navy').save('templates/logo.png')"
LOCK_A_PDF = """
from pypdf import PdfWriter
writer = PdfWriter(clone_from='output/nitronic-60.pdf')
writer.encrypt('', 'owner', algorithm='AES-256')
writer.write('locked.pdf')
"""


def lowest(requirement: str) -> str:
    """Turn `name>=1.2,<2` into `name==1.2`."""
    bounded = re.fullmatch(r"([\w.-]+)>=([\d.]+)(,<[\d.]+)?", requirement)
    if not bounded:
        sys.exit(f"pyproject.toml: write {requirement!r} as name>=1.2 or name>=1.2,<2.")
    return f"{bounded[1]}=={bounded[2]}"


def run(*command: str | Path) -> str:
    """Return what a command prints. If it fails, show all that it said, and stop."""
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def install(pins: list[str]) -> None:
    """Make the environment, and build the package with the lowest build backend too."""
    venv.create("environment", symlinks=True)
    pip = sys.executable, "-I", "-m", "pip", "--python", PYTHON, "install", "--no-compile"
    run(*pip, "--only-binary", ":all:", *pins)
    run(*pip, "--no-deps", "--no-build-isolation", ROOT)


def try_the_commands() -> None:
    """Write every kind of document in a new project, and read the sheets back."""
    run(*TORQUESHEET, "build", "--help")
    run(PYTHON, "-I", "-m", "generator.datasheet.definitions.schema")
    run(*TORQUESHEET, "init")
    run(PYTHON, "-I", "-c", MAKE_LOGO)
    Path("templates/brand.toml").write_text('logo = "logo.png"\n')
    Path("order.txt").write_text(ORDER)
    run(*TORQUESHEET, "build", "nitronic-60", "--catalog", "-f", FORMATS)
    run(*TORQUESHEET, "order", "order.txt", "-f", FORMATS, "--torque-unit", "N-m", "-o", "orders")
    run(PYTHON, "-I", "-c", LOCK_A_PDF)
    Path("list.csv").write_text("Name;Standard;Yield (ksi);K Dry\nAlloy;Spec;50;0,2\n")
    run(*TORQUESHEET, "check", ROOT / "tests/data/list.xls", "list.csv")
    run(*TORQUESHEET, "approve", "nitronic-60", "--by", "Test")
    run(*TORQUESHEET, "verify", "output", "locked.pdf")


def try_the_page() -> None:
    """Serve the page on a free local port, and have it read an order and make its schedule."""
    fetch = build_opener(ProxyHandler({})).open
    form = urlencode({"text": ORDER}).encode()
    command = *TORQUESHEET, "serve", "--port", "0"
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = re.search(r"http://\S+/", server.stdout.readline())
            assert address, "the server did not start"
            assert b"<form" in fetch(address[0], timeout=60).read()
            assert "Nitronic 60" in str(json.load(fetch(f"{address[0]}proposal", form, 60)))
            assert fetch(f"{address[0]}order.pdf", form, 60).read().startswith(b"%PDF")
        finally:
            server.terminate()


def main() -> None:
    """Exit with a message unless everything works."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    requirements = [*settings["build-system"]["requires"], *settings["project"]["dependencies"]]
    pins = list(map(lowest, requirements))
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        install(pins)
        try_the_commands()
        try_the_page()
    print(f"The commands work with {', '.join(pins)}.")


if __name__ == "__main__":
    main()
