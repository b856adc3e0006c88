"""Writes made-up Parquet files of this folder with pyarrow and DuckDB. Times and flux are those of generate.py."""

from datetime import datetime, timedelta
from math import pi, sin
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

FOLDER = Path(__file__).parent
STEPS = range(144)
FLUX = [round(40 * sin(2 * pi * n / 48), 2) for n in STEPS]
IS_BAD = [60 <= n < 70 for n in STEPS]
PLAIN = pa.table({"TIMESTAMP_START": [datetime(2020, 2, 28) + timedelta(minutes=30 * n) for n in STEPS], "G": FLUX})

flagged = PLAIN.append_column("G_QC", pa.array(IS_BAD))
pq.write_table(flagged, FOLDER / "arrow_boolean_flag.parquet")
pq.write_table(flagged, FOLDER / "arrow_v2_boolean_flag.parquet", data_page_version="2.0")

halves = pa.array([round(4 * flux) / 4 for flux in FLUX], pa.float32()).cast(pa.float16())
pq.write_table(PLAIN.append_column("quarters", halves), FOLDER / "arrow_float16.parquet")

pq.write_table(
    PLAIN, FOLDER / "arrow_checksums.parquet", write_page_checksum=True, compression="none", use_dictionary=False)

duckdb.from_arrow(PLAIN).create("plain")
duckdb.sql(
    f"copy (select TIMESTAMP_START, G::decimal(9, 2) as G from plain) to '{FOLDER / 'duckdb_v2_decimal.parquet'}' "
    "(parquet_version v2, dictionary_size_limit 1)")
