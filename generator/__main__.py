"""The torquesheet command as a program, which has its process to itself."""

import atexit
import gc
import os


def run() -> None:
    """Run the command. Its objects mostly live until it ends, so no time goes to freeing them."""
    gc.set_threshold(300_000)
    from generator.cli import main

    try:
        main(prog_name="torquesheet")
    except SystemExit as end:
        if isinstance(end.code, int):  # every file is closed, and click flushes what it prints
            atexit.register(os._exit, end.code)
        raise


if __name__ == "__main__":
    run()
