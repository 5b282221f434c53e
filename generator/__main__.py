"""The torquesheet command as a program."""

from generator.cli import main


def run() -> None:
    """Run the command."""
    main(prog_name="torquesheet")


if __name__ == "__main__":
    run()
