"""`python -m soilheat` is the `soilheat` command."""

from _soilheat_runtime import run_tool

if __name__ == "__main__":
    run_tool()
