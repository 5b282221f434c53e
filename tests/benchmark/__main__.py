import compileall
import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

import generator
from tests.benchmark import commands, warm


def main():
    if not shutil.which("soffice"):
        sys.exit("The benchmark compares with LibreOffice. Install LibreOffice Calc.")
    compileall.compile_dir(Path(generator.__file__).parent, quiet=1)  # as installing a wheel does
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| work | measured | target | met |\n|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        # Commands first, as a child's peak memory starts from that of its parent.
        parts = commands, warm
        rows = (row for part in parts for row in part.measure(Path(folder)))
        for *cells, met in rows:
            print(f"| {' | '.join(cells)} | {'yes' if met else 'NO'} |", flush=True)
            missed |= not met
    sys.exit(missed)


if __name__ == "__main__":
    main()
