"""Whole commands, as wall time."""

import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from generator.datasheet.engineering.sizes import PUBLISHED_SIZES

TORQUESHEET = [sys.executable, "-m", "generator"]
ALLOYS = "Nitronic 60", "2205 duplex", "Alloy 330"


def timed(command, folder):
    """Seconds, and the peak megabytes of the largest process, with an empty output folder."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(command, cwd=folder, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def side_by_side(folder, rounds, *commands):
    """Each command's median seconds and peak megabytes.

    They take turns, so drift is shared. Each turn is shuffled, as a place in it is worth about 7%.
    """
    chance = random.Random(0)
    runs = [[] for _ in commands]
    for _ in range(rounds):
        for index in chance.sample(range(len(commands)), len(commands)):
            runs[index].append(timed(commands[index], folder))
    return [
        (statistics.median(seconds for seconds, _ in each), max(peak for _, peak in each))
        for each in runs
    ]


def materials(folder, count):
    (definitions := folder / f"alloys-{count}").mkdir()
    for number in range(count):
        (definitions / f"alloy-{number}.toml").write_text(
            f'name = "Alloy {number}"\nuns = "N{number:05}"\nstandard = "ASTM B 637"\n'
            f'yield_strength = "{30 + number % 150} ksi"\n[k]\nDry = 0.22\nLubricated = 0.13\n'
        )
    return definitions.name


def build(*arguments):
    return [*TORQUESHEET, "build", "-o", "out", *arguments]


def schedule(folder, count):
    """The command for an order in which no two lines are alike."""
    pairs = islice(zip(cycle(PUBLISHED_SIZES[:19]), cycle(ALLOYS)), count)
    lines = (f"{n} pcs {size} x 3 hex bolts, {alloy}" for n, (size, alloy) in enumerate(pairs, 1))
    (order := folder / f"order-{count}.txt").write_text("\n".join(lines))
    return [*TORQUESHEET, "order", order, "--checked", "-o", "out", "-f", "pdf,xlsx"]


def libreoffice(folder, *arguments):
    """The command that exports the same sheets' workbooks to PDF, run once to warm its profile."""
    workbooks = Path(tempfile.mkdtemp(dir=folder))
    timed(build(*arguments, "-f", "xlsx", "-o", workbooks), folder)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    export = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", "out"]
    timed(command := [*export, *sorted(workbooks.iterdir())], folder)
    if len(list((folder / "out").iterdir())) != len(list(workbooks.iterdir())):
        sys.exit("LibreOffice did not export every workbook.")
    return command


def seconds(value):
    return f"{value:.2f} s" if value >= 0.1 else f"{value * 1000:.1f} ms"


def ratio(work, ours, other, target):
    times = ours[0] / other[0]
    measured = f"{seconds(ours[0])} / {seconds(other[0])} = {times:.2f}x"
    return work, measured, f"at most {target}x", times <= target


def measure(folder):
    fifty, hundred, five_hundred, thousand = (materials(folder, n) for n in (50, 100, 500, 1000))
    pair = side_by_side(folder, 9, build(), libreoffice(folder))
    yield ratio("five sheets, three formats / LibreOffice", *pair, 1)
    pair = side_by_side(folder, 3, build(hundred, "-f", "pdf"), libreoffice(folder, hundred))
    yield ratio("100 materials to PDF / LibreOffice", *pair, 0.25)
    many, few = side_by_side(folder, 1, build(thousand), build(hundred))
    yield ratio("1,000 materials, three formats / 100", many, few, 12)
    yield "1,000 materials, largest process", f"{many[1]:.0f} MB", "under 300 MB", many[1] < 300
    pair = side_by_side(folder, 1, build(five_hundred, "--catalog"), build(fifty, "--catalog"))
    yield ratio("catalog of 500 / of 50", *pair, 12)
    pair = side_by_side(folder, 3, schedule(folder, 2000), schedule(folder, 200))
    yield ratio("schedule of 2,000 items / of 200", *pair, 12)
