"""Downloads from the sales page, as wall time over the loopback address."""

import contextlib
import shutil
import statistics
import subprocess
import time

import psutil

from tests.benchmark.commands import TORQUESHEET, build, materials, ratio, side_by_side
from tests.web.serving import fetch, serving


def download(address, path):
    start = time.perf_counter()
    status, _, said = fetch(address, path)
    if status != 200:
        raise SystemExit(f"{path}: {said}")
    return time.perf_counter() - start


def project(folder, more):
    """The packaged materials, and so many more."""
    subprocess.run([*TORQUESHEET, "init", root := folder / f"project-{more}"], capture_output=True)
    shutil.copytree(root / materials(root, more), root / "materials", dirs_exist_ok=True)
    return root


def measure(folder):
    few, many = project(folder, 0), project(folder, 995)
    with contextlib.ExitStack() as stack:
        with contextlib.chdir(few):
            small, server = stack.enter_context(serving())
        with contextlib.chdir(many):
            large, _ = stack.enter_context(serving())
        for format in ("pdf", "xlsx"):
            paths = [f"/sheet/waspaloy.{format}?customer=Plant+{n}" for n in range(41)]
            rounds = [[download(each, path) for each in (small, large)] for path in paths][1:]
            among_few, among_many = ([statistics.median(x)] for x in zip(*rounds, strict=True))
            [cold] = side_by_side(few, 9, build("waspaloy", "-f", format, "--customer", "Plant"))
            yield ratio(f"a download, {format} / the same build", among_few, cold, 0.15)
            yield ratio(f"a download, {format}, among 1,000 / five", among_many, among_few, 2)
        sizes = []
        for number in range(2500):
            asked = f"customer=Plant+{number}&k=Paste%3D0.{1000 + number}"
            asked += f"&sizes=UNF,M{20 + number / 100:.2f}x1"
            format = ("pdf", "xlsx", "html", "md", "")[number % 5]
            download(
                small,
                f"/sheet/waspaloy.{format}?{asked}" if format else f"/answer?alloy=718&{asked}",
            )
            if number in (499, 2499):
                sizes.append(psutil.Process(server.pid).memory_info().rss / 2**20)
        grown = f"{sizes[0]:.0f} MB, then {sizes[1]:.0f} MB"
        yield (
            "the server, over 2,000 different requests",
            grown,
            "within 10%",
            sizes[1] <= 1.1 * sizes[0],
        )
