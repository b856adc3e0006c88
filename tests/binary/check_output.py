"""Opens the tool's netCDF results with ncdump and xarray, and holds them against its CSV: check_output.py SOILHEAT."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

TESTS = Path(__file__).resolve().parent
STATIONS = TESTS.parents[1] / "samples" / "stations"
CALLS = [
    ["process", TESTS / "classic.nc", "--plate-depth=0.08", "--diffusivity=4e-7", "--max-gap=0", "--method=all"],
    ["simulate", TESTS / "classic.nc", "--surface-flux=G", "--depth=0.08", "--diffusivity=4e-7", "--conductivity=1"],
    ["sweep", STATIONS, "--plate-depth=0.08", "--diffusivity=2e-7:8e-7:4", "--against=TRUE_G0"],
]

for call in CALLS:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("result.csv", "result.nc"):
            subprocess.run([sys.argv[1], *call, "--digits=9", f"--out={folder}/{name}"], check=True)
        subprocess.run(["ncdump", f"{folder}/result.nc"], check=True, stdout=subprocess.DEVNULL)
        text = pd.read_csv(f"{folder}/result.csv", na_values=[-9999])
        with xr.open_dataset(f"{folder}/result.nc") as result:
            for column, expected in text.items():
                if column.startswith("TIMESTAMP"):
                    edge = result.time_bounds[:, int(column.endswith("END"))]
                    np.testing.assert_array_equal(edge, pd.to_datetime(expected, format="%Y%m%d%H%M"))
                elif column == "site":
                    np.testing.assert_array_equal(result[column], expected)
                else:
                    np.testing.assert_allclose(result[column], expected, rtol=1e-8, atol=1e-9)
                    assert {"units", "flag_meanings"} & set(result[column].attrs), f"{column} has no units"
        print(f"{call[0]}: {len(text.columns)} columns of {len(text)} rows agree")
