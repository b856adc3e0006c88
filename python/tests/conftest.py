"""The tests use the installed package. From the checkout they take only samples, check values and the manual."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import soilheat

CHECKOUT = Path(__file__).resolve().parents[2]
STATIONS = CHECKOUT / "samples" / "stations"
CONFIG = CHECKOUT / "samples" / "stations.toml"
MOIST = STATIONS / "uniform_moist.csv"
TOOL = Path(sys.executable).with_name("soilheat")
SOIL = {"plate_depth": 0.08, "diffusivity": 4e-7}
KERNEL = {**SOIL, "step": 1800}


def assert_near(actual, expected, tolerance):
    """Fails on NaN, and on a difference in shape."""
    assert np.shape(actual) == np.shape(expected)
    assert np.max(np.abs(np.asarray(actual) - np.asarray(expected))) <= tolerance


def run_tool(*arguments):
    return subprocess.run([TOOL, *map(str, arguments)], capture_output=True, encoding="utf-8", check=True).stdout


def run_python(code):
    """Runs code in an interpreter of its own, which must neither hang nor die."""
    prelude = f"import os, sys, time, numpy as np, soilheat\nMOIST, SOIL, KERNEL = {(str(MOIST), SOIL, KERNEL)!r}\n"
    command = [sys.executable, "-c", prelude + textwrap.dedent(code)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def station():
    return pd.read_csv(MOIST)


@pytest.fixture
def plate():
    return np.random.default_rng(1).normal(size=500)


@pytest.fixture(params=["scalar", "simd", "opencl"])
def backend(request):
    if request.param == "opencl" and "SOILHEAT_REQUIRE_OPENCL" not in os.environ:
        if not soilheat.devices().query("backend == 'opencl'")["usable"].any():
            pytest.skip("There is no OpenCL device.")
    return request.param
