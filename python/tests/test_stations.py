"""Frames and files give what the tool writes."""

import io
import json
import pickle
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

import soilheat
from conftest import CONFIG, MOIST, SOIL, STATIONS, TOOL, assert_near, run_tool

OPTIONS = ["--plate-depth", 0.08, "--diffusivity", 4e-7]
ignore_warnings = pytest.mark.filterwarnings("ignore::soilheat.SoilHeatWarning")


def read(table):
    return pd.read_csv(table, na_values=[-9999])


def printed(*arguments):
    return read(io.StringIO(run_tool(*arguments, "--out", "-", "--digits", 9)))


def assert_same(ours, tools, tolerance=1e-9):
    ours = pd.DataFrame(ours).reset_index(drop=True).replace("", np.nan)
    pd.testing.assert_frame_equal(ours, tools, check_dtype=False, rtol=1e-8, atol=tolerance)
    for stamps in tools.filter(like="TIMESTAMP"):
        assert ours[stamps].tolist() == tools[stamps].tolist()


def starts_of(station):
    return pd.DatetimeIndex(pd.to_datetime(station["TIMESTAMP_START"].astype(str))).rename(None)


@pytest.fixture(scope="module")
def expected():
    return printed("process", MOIST, *OPTIONS)


@ignore_warnings
def test_every_method_with_its_uncertainty(station):
    tools = printed("process", MOIST, "--config", CONFIG, "--method", "all", "--uncertainty")
    assert {"G0_TDEC", "G0_WBZ12_SD"} < set(tools)
    for source in MOIST, station:
        ours = soilheat.process(source, config=CONFIG, site="uniform_moist", method="all", uncertainty=True)
        assert_same(ours, tools)


def test_the_result_is_near_the_true_flux(station, backend):
    result = soilheat.process(station[:500], backend=backend, **SOIL)
    miss = (result["G0_WBZ12"] - station["TRUE_G0"])[result.index[result["G0_WBZ12_QC"] == 0]]
    assert len(miss) > 400
    assert np.sqrt(np.mean(miss.to_numpy() ** 2)) < 6
    assert result.backend.startswith(backend)


@ignore_warnings
def test_lists_and_mappings_spell_options(station):
    sensors = {"TS_1_1_1": 0.02, "TS_1_2_1": np.float32(0.05)}
    ours = soilheat.process(station, method=("wbz12", "half_order"), soil_temperature=sensors, max_gap=None, **SOIL)
    options = ["--method", "wbz12,half-order", "--soil-temperature", "TS_1_1_1@0.02,TS_1_2_1@0.05"]
    assert_same(ours, printed("process", MOIST, *OPTIONS, *options))


@pytest.mark.parametrize("command", ["process", "sweep", "inspect"])
def test_every_option_of_the_tool_is_a_keyword_unless_it_is_about_output_files(command):
    options = set(re.findall(r"^  --([a-z-]+)", run_tool(command, "--help"), re.MULTILINE))
    of_files = {"out", "format", "digits", "report", "shard", "force", "write-config"}
    assert set(soilheat.settings(command)) == {option.replace("-", "_") for option in options - of_files}


@pytest.mark.parametrize(
    "reshape, keywords",
    [
        (lambda s, t: s, {}),
        (lambda s, t: s.set_index("TIMESTAMP_START"), {}),
        (lambda s, t: s.set_index(["TIMESTAMP_START", "TIMESTAMP_END"]), {}),
        (lambda s, t: s.set_index("TIMESTAMP_START", drop=False), {}),
        (lambda s, t: s.astype(str), {}),
        (lambda s, t: s.convert_dtypes(), {}),
        (lambda s, t: s.assign(remark="ok", kind=pd.Categorical(["a"] * len(s)), is_wet=False), {}),
        (lambda s, t: s[["G_1_1_1"]].set_index(t), {"stamp": "start"}),
        (lambda s, t: s[["G_1_1_1"]].set_index(t + pd.Timedelta("30min")), {"stamp": "end"}),
        (lambda s, t: s[["G_1_1_1"]].set_index(t.rename("TIMESTAMP_START")), {}),
        (lambda s, t: s[["G_1_1_1"]].set_index(t.to_period("30min")), {}),
        (lambda s, t: s[["G_1_1_1"]].assign(date=t.date).set_index(t), {"stamp": "start"}),
        (lambda s, t: s[["G_1_1_1"]].assign(when=t), {"time_column": "when", "stamp": "start"}),
        (lambda s, t: s[["G_1_1_1"]].set_index(t.tz_localize("Etc/GMT-1").tz_convert("CET")), {"stamp": "start"}),
        (
            lambda s, t: s[["G_1_1_1"]].set_index((t + pd.Timedelta("6h")).tz_localize("UTC")),
            {"stamp": "start", "utc_offset": -6},
        ),
    ],
)
def test_each_way_to_hold_times_keeps_the_index(station, expected, reshape, keywords):
    frame = reshape(station, starts_of(station))
    untouched = frame.copy()
    result = soilheat.process(frame, **SOIL, **keywords)
    assert_same(result, expected)
    pd.testing.assert_index_equal(result.index, frame.index)
    pd.testing.assert_frame_equal(frame, untouched)


def test_an_index_that_does_not_say_what_it_marks_gives_a_warning_at_the_call(station):
    with pytest.warns(soilheat.SoilHeatWarning, match='stamp="start"') as caught:
        result = soilheat.process(station[["G_1_1_1"]].set_index(starts_of(station)), **SOIL)
    assert caught[0].filename == __file__
    assert result["TIMESTAMP_END"].tolist() == station["TIMESTAMP_START"].tolist()


@ignore_warnings
def test_shuffled_missing_and_repeated_rows_each_get_their_own_step(station, tmp_path):
    station.loc[700:760, "G_1_1_1"] = -9999
    frame = pd.concat([station.drop([*range(100, 103), *range(1000, 1200)]), station[50:52]])
    frame = frame.sample(frac=1, random_state=0)
    frame.to_csv(tmp_path / "a.csv", index=False)
    tools = printed("process", tmp_path / "a.csv", *OPTIONS).loc[frame.index]
    assert tools["G0_WBZ12"].isna().any()
    assert_same(soilheat.process(frame, **SOIL), tools.reset_index(drop=True))


def test_a_blank_row_gets_no_value(station, expected):
    frame = pd.concat([station[:10], pd.DataFrame({"G_1_1_1": [np.nan]}, index=[-1]), station[10:]])
    result = soilheat.process(frame, **SOIL)
    assert result.loc[-1].isna().all()
    assert_same(result.drop(-1), expected)


def test_files_and_averaged_frames_are_indexed_by_the_start_of_each_step(station):
    assert soilheat.process(MOIST, **SOIL).index.equals(starts_of(station))
    hourly = soilheat.process(station, step="1h", **SOIL)
    assert hourly.index.equals(starts_of(station)[::2])
    assert_same(hourly, printed("process", MOIST, *OPTIONS, "--step", "1h"))


def test_a_fault_comes_as_a_warning_a_finding_and_a_flag(station):
    station.loc[1440:, "G_1_1_1"] *= -1
    with pytest.warns(soilheat.SoilHeatWarning, match="^meadow: .*G_1_1_1"):
        result = soilheat.process(station, site="meadow", **SOIL)
    finding = result.findings.query("column == 'G_1_1_1' and action == 'flagged-doubtful'").iloc[0]
    assert abs(pd.Timestamp(finding["from"]) - pd.Timestamp("2021-05-31")) <= pd.Timedelta("1d")
    assert (result["G0_WBZ12_QC"][1500:] == 4).all()
    assert "--" not in result.text + result.findings.to_csv() + result.summary.to_csv() + result.notes.to_csv()

    restored = pickle.loads(pickle.dumps(result))
    assert isinstance(restored, soilheat.Result)
    pd.testing.assert_frame_equal(restored.findings, result.findings)
    assert len(pd.concat([result, restored])) == 2 * len(station)


def test_one_bad_site_among_several_gives_a_warning(tmp_path):
    archive = shutil.copytree(STATIONS, tmp_path / "größe --plate x")
    (archive / "broken.csv").write_text("nothing\nhere\n")
    with pytest.warns(soilheat.SoilHeatWarning, match="^broken: .*broken.csv"):
        result = soilheat.process(archive, **SOIL)

    out = tmp_path / "out"
    subprocess.run([TOOL, "process", archive, *map(str, OPTIONS), "--digits", "9", "--out", out], capture_output=True)
    tools = read(out / "summary.csv")
    figures = ["site", "status", "method", "steps", "coverage", "mean_w_m2", "closure_slope"]
    assert list(result.summary) == list(tools)
    assert_same(result.summary[figures], tools[figures])
    assert list(result.findings) == list(read(out / "findings.csv"))
    assert list(result.index.unique("site")) == ["uniform_dry", "uniform_moist", "wetting_drying"]
    assert_same(result.loc["wetting_drying"], read(out / "wetting_drying.csv"))


def test_a_grid(station):
    values = np.linspace(2e-7, 6e-7, 5)
    ours = soilheat.sweep(station, site="uniform_moist", plate_depth=0.08, diffusivity=values, against="TRUE_G0")
    tools = printed("sweep", MOIST, "--plate-depth", 0.08, "--diffusivity", "2e-7:6e-7:5", "--against", "TRUE_G0")
    assert_same(ours, tools, tolerance=1e-7)
    assert_near(ours.summary["diffusivity_m2_s"], [4e-7], 1e-15)


@ignore_warnings
def test_draws_with_their_indices_and_band(tmp_path):
    ours = soilheat.sweep(MOIST, plate_depth=(0.07, 0.09), diffusivity=(3e-7, 6e-7, "log"), samples=16, seed=3)
    ranges = ["--plate-depth", "0.07:0.09", "--diffusivity", "3e-7:6e-7:log", "--samples", 16, "--seed", 3]
    run_tool("sweep", MOIST, *ranges, "--digits", 9, "--out", tmp_path / "a.csv")
    indices = read(tmp_path / "a.uniform_moist.indices.csv").replace("plate-depth", "plate_depth")
    assert_same(ours, read(tmp_path / "a.csv"))
    assert_same(ours.band, read(tmp_path / "a.uniform_moist.band.csv"))
    assert_same(ours.indices.drop(columns="site"), indices, tolerance=5e-5)


def test_inspect(station):
    station.loc[10:13, "G_1_1_1"] = np.nan
    found = soilheat.inspect(station, **SOIL)
    plate = found.set_index("column").loc["G_1_1_1"]
    assert (plate["read_as"], plate["gaps"], plate["longest_gap_h"]) == ("plate", 1, 2)
    assert (plate["present"], plate["max"]) == (2876 / 2880, station["G_1_1_1"].max())
    assert found.summary.loc[0, ["steps", "step_s"]].tolist() == [2880, 1800]
    assert "wbz12" in found.summary.loc[0, "methods"].split()


def test_devices():
    tools = json.loads(run_tool("devices", "--json"))["devices"]
    ours = soilheat.devices()
    assert list(ours) == list(tools[0])
    assert ours[["backend", "usable"]].values.tolist() == [[row["backend"], row["usable"]] for row in tools]


@pytest.mark.parametrize(
    "keywords, error, message",
    [
        ({"plate_depth": None}, ValueError, "Pass plate_depth= in metres"),
        ({"plate_depth": 8}, ValueError, "^plate_depth is '8'; it must be a number from 0 to 1 m"),
        ({"plate_dept": 0.08}, TypeError, r"Did you mean plate_depth\?"),
        ({"out": "g0.csv"}, TypeError, "takes no keyword 'out'"),
        ({"method": "tdec"}, ValueError, 'soil_temperature="TS_1_1_1@0.02,TS_1_2_1@0.05"'),
        ({"plate": "--plate-depth"}, ValueError, "^plate= names '--plate-depth'"),
        ({"device": 1}, ValueError, 'backend="cuda" or backend="opencl" with it'),
        ({"max_gap": np.timedelta64(2, "h")}, TypeError, "^max_gap is a timedelta64"),
        ({"time_column": list("abcdefg")}, ValueError, "^time_column takes"),
        ({"threads": 1.5}, ValueError, "^threads is '1.5'"),
        ({"config": "absent.toml"}, FileNotFoundError, "absent.toml"),
    ],
)
def test_bad_settings_are_named_as_python_spells_them(station, keywords, error, message):
    with pytest.raises(error, match=message):
        soilheat.process(station, **{**SOIL, **keywords})


def test_a_config_keeps_its_own_spelling(tmp_path):
    (tmp_path / "a.toml").write_text("version = 1\n[defaults]\nplate-depth = 8\n")
    with pytest.raises(ValueError, match="line 3.*plate-depth"):
        soilheat.process(MOIST, config=tmp_path / "a.toml")


@pytest.mark.parametrize(
    "spoil, error, message",
    [
        (lambda s: "absent.csv", FileNotFoundError, "absent.csv does not exist"),
        (lambda s: ["a.csv", "b.csv"], FileNotFoundError, "^All 2 sites failed"),
        (lambda s: "a\0.csv", ValueError, "null character"),
        (lambda s: [], ValueError, "empty"),
        (lambda s: None, TypeError, "must be a DataFrame"),
        (lambda s: s["G_1_1_1"], TypeError, "must be a DataFrame"),
        (lambda s: pd.DataFrame(), ValueError, "empty"),
        (lambda s: s[:0], ValueError, "no whole row"),
        (lambda s: s[["G_1_1_1", "H"]], ValueError, "time_column="),
        (lambda s: s.drop(columns="G_1_1_1"), ValueError, "plate="),
        (lambda s: s.assign(G_1_1_1="wet"), ValueError, "line 1: G_1_1_1 is 'wet'"),
        (lambda s: s.assign(G_1_1_1=1j), ValueError, "not a number"),
        (lambda s: s.astype(np.float32), ValueError, "TIMESTAMP_START"),
        (lambda s: s[["G_1_1_1"]].set_index(pd.DatetimeIndex([pd.NaT] * len(s), tz="UTC")), ValueError, "line 1"),
    ],
)
def test_bad_sources_are_named(station, spoil, error, message):
    with pytest.raises(error, match=message):
        soilheat.process(spoil(station), **SOIL)
