"""The published .NET runtime and the `soilheat` command. A package of its own, so that the command skips NumPy."""

import os
import sys
from typing import NoReturn

FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "dotnet")


def run_tool() -> NoReturn:
    """Become the tool, so that signals and the exit code are its own."""
    command = [os.path.join(FOLDER, "soilheat"), *sys.argv[1:]]
    if sys.platform == "win32":
        import subprocess

        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
