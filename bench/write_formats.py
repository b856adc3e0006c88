"""Writes one made-up table in each format that bench/compare times: write_formats.py FOLDER ROWS."""

import gzip
import sys
from pathlib import Path

import netCDF4
import numpy as np

folder = Path(sys.argv[1])
rows = int(sys.argv[2])
names = [f"TS_1_{level}_1" for level in range(1, 11)]
steps = np.arange(rows)
noise = np.random.default_rng(1).normal(size=(rows, len(names)))
values = np.round(15 + 8 * np.sin(steps[:, None] * 2 * np.pi / 48) + noise, 3)
seconds = 1800 * (steps + 1)


def write_csv() -> None:
    stamps = np.datetime_as_string(np.datetime64("1990-01-01T00:00") + seconds.astype("m8[s]"), unit="m")
    digits = str.maketrans("", "", "-T:")
    with open(folder / "table.csv", "w") as file:
        print("TIMESTAMP_END", *names, sep=",", file=file)
        for stamp, row in zip(stamps, values.tolist()):
            print(stamp.translate(digits), *row, sep=",", file=file)


def write_netcdf(name: str, kind: str, length: int | None, deflate: bool) -> None:
    with netCDF4.Dataset(folder / name, "w", format=kind) as file:
        file.createDimension("time", length)
        time = file.createVariable("time", "f8", ["time"], zlib=deflate)
        time.units = "seconds since 1990-01-01"
        variables = [file.createVariable(column, "f4", ["time"], zlib=deflate) for column in names]
        time[:] = seconds
        for variable, column in zip(variables, values.T):
            variable[:] = column


def header(*lines: list[str]) -> bytes:
    return "".join('"' + '","'.join(line) + '"\r\n' for line in lines).encode()


def write_tob1() -> None:
    fields = ["SECONDS", "NANOSECONDS", *names]
    blank = [""] * len(fields)
    records = np.zeros(rows, [("seconds", "<u4"), ("nanoseconds", "<u4"), ("values", "<f4", len(names))])
    records["seconds"] = seconds
    records["values"] = values
    text = header(["TOB1", "bench"], fields, blank, blank, ["ULONG"] * 2 + ["IEEE4"] * len(names))
    (folder / "tob1.dat").write_bytes(text + records.tobytes())


def write_tob3() -> None:
    per_frame = 24
    blank = [""] * len(names)
    frames = np.zeros(rows // per_frame, [("head", "<u4", 3), ("values", ">f4", (per_frame, 10)), ("foot", "<u4")])
    frames["head"][:, 0] = seconds[::per_frame]
    frames["head"][:, 2] = steps[::per_frame]
    frames["values"] = values.reshape(frames["values"].shape)
    frames["foot"] = 1 << 16
    table = ["bench", "30 MIN", str(frames.itemsize), str(rows), "1", "Sec100Usec"]
    text = header(["TOB3", "bench"], table, names, blank, blank, ["IEEE4B"] * len(names))
    (folder / "tob3.dat").write_bytes(text + frames.tobytes())


write_csv()
(folder / "table.csv.gz").write_bytes(gzip.compress((folder / "table.csv").read_bytes(), 4))
write_netcdf("classic.nc", "NETCDF3_CLASSIC", None, deflate=False)
write_netcdf("netcdf4.nc", "NETCDF4", rows, deflate=False)
write_netcdf("deflated.nc", "NETCDF4", rows, deflate=True)
write_tob1()
write_tob3()
