"""Writes the made-up netCDF files of this folder with the netCDF library itself (python3-netcdf4).

Every file has half-hours from 2020-02-28 00:00, and flux(n) = 40 sin(2 pi n / 48) in step n, to two decimals.
"""

from datetime import datetime, timedelta
from pathlib import Path

import netCDF4
import numpy as np

FOLDER = Path(__file__).parent
STEPS = np.arange(144)
STARTS = [datetime(2020, 2, 28) + timedelta(minutes=30 * int(n)) for n in STEPS]
FLUX = np.round(40 * np.sin(2 * np.pi * STEPS / 48), 2)
SECONDS = "seconds since 2020-02-28 00:00:00"


def create(name: str, kind: str, dimensions: dict[str, int | None], **attributes: object) -> netCDF4.Dataset:
    file = netCDF4.Dataset(FOLDER / name, "w", format=kind)
    file.setncatts(attributes)
    for dimension, length in dimensions.items():
        file.createDimension(dimension, length)
    return file


def add(file: netCDF4.Dataset, name: str, kind: str, dimensions: str, values: object, **attributes: object) -> None:
    """Stores the values as they are given, with no masking or packing."""
    fill = attributes.pop("_FillValue", None)
    variable = file.createVariable(name, kind, dimensions.split(), fill_value=fill, zlib=bool(dimensions))
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    values = np.asarray(values)
    if dimensions:
        variable[: len(values)] = values.reshape(len(values), *variable.shape[1:])
    else:
        variable[...] = values


def with_gap(values: np.ndarray, code: float) -> np.ndarray:
    return np.where(STEPS == 5, code, values)


def profile(depths: list[float]) -> np.ndarray:
    """Temperatures that tell their depth: 20 + flux / 10 - depth in metres."""
    return 20 + FLUX[:, None] / 10 - np.array(depths)


def conventions(name: str, kind: str) -> None:
    """The same flux in each of CF's spellings. Step 5 is missing, or for `unwritten` all from step 100."""
    with create(name, kind, {"time": None, "bound": 2, "y": 1, "x": 1, "level": 3, "plot": 2, "letters": 3}) as file:
        add(file, "time", "f8", "time", 1800 * STEPS + 900, units=SECONDS, bounds="edges")
        add(file, "edges", "f8", "time bound", 1800 * (STEPS[:, None] + [0, 1]))
        add(file, "G", "f4", "time y x", with_gap(FLUX, -1e30), _FillValue=-1e30, units="W m-2")
        packed = with_gap(np.round(100 * FLUX) - 1000, -32000)
        add(file, "packed", "i2", "time", packed, _FillValue=-32000, scale_factor=np.float32(0.01), add_offset=10.0)
        add(file, "coded", "f4", "time", with_gap(FLUX, 77.7), missing_value=np.float32([55.5, 77.7]))
        add(file, "ranged", "f8", "time", with_gap(FLUX, 41), valid_range=[-40.0, 40.0])
        add(file, "unwritten", "f4", "time", FLUX[:100])
        add(file, "unsigned", "i1", "time", (STEPS + 100).astype("u1").view("i1"), _Unsigned="true")
        add(file, "level", "f4", "level", [-25, -50, -100], units="mm", positive="up")
        add(file, "TS", "f4", "time level", profile([0.025, 0.05, 0.1]) + 273.15, units="K")
        add(file, "shf", "f4", "time plot", FLUX[:, None] * [1, 2], standard_name="downward_heat_flux_in_soil")
        add(file, "site", "S1", "letters", list("abc"))


def clocks() -> None:
    """The same times in many units. The library's own calendars work them out."""
    spellings = {
        "days_1800": ("f8", "days since 1800-01-01 00:00:00.0", "gregorian"),
        "julian_origin": ("f8", "hours since 1-1-1 00:00:0.0", "standard"),
        "proleptic_origin": ("f8", "days since 0001-01-01", "proleptic_gregorian"),
        "single_days": ("f4", "days since 2019-01-01", "standard"),
        "minutes": ("i4", "minutes since 2020-02-28T06:30:00Z", "standard"),
        "milliseconds": ("i8", "milliseconds since 1970-01-01", "standard"),
    }
    with create("clocks.nc", "NETCDF3_64BIT_DATA", {"n": len(STEPS), "bound": 2}) as file:
        for name, (kind, units, calendar) in spellings.items():
            add(file, name, kind, "n", netCDF4.date2num(STARTS, units, calendar), units=units, calendar=calendar)
        add(file, "zoned", "i4", "n", 1800 * STEPS, units=SECONDS + " -6:00")
        days = 365 * 20 + 58 + STEPS / 48
        add(file, "noleap", "f8", "n", days, units="days since 2000-01-01", calendar="noleap", bounds="noleap_edges")
        add(file, "noleap_edges", "f8", "n bound", days[:, None] + [0, 1 / 48])
        add(file, "model", "f8", "n", days, units="days since 2000-01-01", calendar="360_day")
        add(file, "months", "f8", "n", STEPS, units="months since 2000-01-01")
        add(file, "G", "f4", "n", FLUX)


def text_stamps(name: str, kind: str) -> None:
    """No CF time, and a profile with time as its last dimension."""
    with create(name, kind, {"row": len(STEPS), "letters": 19, "depth": 2}) as file:
        add(file, "TIMESTAMP_START", "S1", "row letters", [list(f"{time}") for time in STARTS])
        add(file, "G", "f8", "row", FLUX)
        add(file, "depth", "f8", "depth", [0.05, 0.1], units="m")
        add(file, "TS", "f8", "depth row", profile([0.05, 0.1]).T)


def arm(day: int) -> None:
    """A day of a Bowen ratio station, whose fluxes count as positive towards the surface.

    The plate is flagged as bad in step 60, and as indeterminate in step 70.
    """
    steps = STEPS[48 * day:48 * day + 48]
    flux = FLUX[steps]
    start = STARTS[steps[0]]
    assessments = {"qc_bit_1_assessment": "Bad", "qc_bit_2_assessment": "Indeterminate", "qc_bit_3_assessment": "Bad"}
    name = f"sgp30ebbrE99.b1.{start:%Y%m%d}.000000.nc"
    with create(name, "NETCDF3_CLASSIC", {"time": None, "bound": 2}, datastream=name[:15], **assessments) as file:
        ends = 1800 * (STEPS[:48] + 1)
        add(file, "base_time", "i4", "", 1582848000 + 86400 * day, units="seconds since 1970-1-1 0:00:00 0:00")
        add(file, "time_offset", "f8", "time", ends, units=f"seconds since {start} 0:00")
        add(file, "time", "f8", "time", ends, units=f"seconds since {start} 0:00", bounds="time_bounds")
        add(file, "time_bounds", "f8", "time bound", ends[:, None] + [-1800, 0])
        series = {
            "soil_heat_flow_1": -flux,
            "surface_soil_heat_flux_1": -2 * flux,
            "net_radiation": 11 * flux,
            "latent_heat_flux": -6 * flux,
            "sensible_heat_flux": -4 * flux,
        }
        for variable, values in series.items():
            add(file, variable, "f4", "time", values, units="W/m^2", missing_value=np.float32(-9999))
            flags = np.select([steps == 60, steps == 70], [4, 2]) * (variable == "soil_heat_flow_1")
            add(file, f"qc_{variable}", "i4", "time", flags, flag_method="bit")


def arm_profile() -> None:
    with create("arm_profile.nc", "NETCDF3_CLASSIC", {"time": None, "depth": 2}, datastream="sgpstampE99.b1") as file:
        add(file, "time", "f8", "time", 1800 * (STEPS + 1), units=SECONDS + " 0:00")
        add(file, "depth", "i4", "depth", [5, 10], units="cm")
        for side in ("west", "east"):
            name = f"soil_temperature_{side}"
            add(file, name, "f4", "time depth", profile([0.05, 0.1]), units="degC")
            add(file, f"qc_{name}", "i4", "time depth", np.zeros((len(STEPS), 2)), bit_2_assessment="Bad")
            add(file, f"soil_specific_water_content_{side}", "f4", "time depth", profile([1, 2]), units="%")


def ozflux(name: str, with_plates: bool) -> None:
    """Stamps mark the end. Fg has the storage above the plates added."""
    with create(name, "NETCDF4", {"time": len(STEPS), "latitude": 1, "longitude": 1}) as file:
        units = "days since 1800-01-01 00:00:00.0"
        add(file, "time", "f8", "time", netCDF4.date2num(STARTS, units) + 1 / 48, units=units, calendar="gregorian")
        series = {"Fg": 2 * FLUX, "Fn": 11 * FLUX, "Fh": 4 * FLUX, "Fe": 6 * FLUX}
        if with_plates:
            series |= {"Fg_8cma": FLUX - 1, "Fg_8cmb": FLUX + 1}
        for variable, values in series.items():
            height = "-0.08m" if variable.startswith("Fg") else "2 m"
            add(file, variable, "f8", "time latitude longitude", values, height=height, valid_range="-1e+35,1e+35")
            add(file, f"{variable}_QCFlag", "i4", "time latitude longitude", 0 * STEPS)


def plumber2() -> None:
    """Stamps mark the start. Step 70 is gap-filled."""
    with create("plumber2.nc", "NETCDF4", {"x": 1, "y": 1, "time": len(STEPS)}) as file:
        add(file, "time", "f8", "time", 1800 * STEPS, units=SECONDS, calendar="standard")
        series = {"Qg": ("G_F_MDS", 1), "Rnet": ("NETRAD", 11), "Qh": ("H_F_MDS", 4), "Qle": ("LE_F_MDS", 6)}
        for variable, (origin, factor) in series.items():
            add(file, variable, "f4", "time y x", factor * FLUX, units="W/m2", Fluxnet_name=origin, _FillValue=-9999)
            add(file, f"{variable}_qc", "f4", "time y x", 3 * (STEPS == 70))


def surface_flux() -> None:
    with create("surface_flux.nc", "NETCDF3_CLASSIC", {"time": len(STEPS)}) as file:
        add(file, "time", "i4", "time", 1800 * STEPS, units=SECONDS)
        add(file, "G", "f4", "time", FLUX, standard_name="downward_heat_flux_at_ground_level_in_soil")


def standard_names() -> None:
    """Only the attributes tell what is what."""
    with create("standard_names.nc", "NETCDF3_CLASSIC", {"time": len(STEPS)}) as file:
        add(file, "time", "i4", "time", 1800 * (STEPS + 1), units=SECONDS)
        add(file, "z", "f4", "", 6, units="cm", positive="down")
        add(file, "a", "f4", "time", FLUX, standard_name="downward_heat_flux_in_soil", coordinates="z")
        add(file, "upward", "f4", "time", -FLUX, units="W m-2", positive="up")
        add(file, "b", "f4", "time", 20 + FLUX / 10, standard_name="soil_temperature")
        add(file, "c", "f4", "time", FLUX / 100, standard_name="soil_temperature", cell_methods="time: variance")


def flags() -> None:
    """A flux for each way to say that steps 60 to 69 are bad, or something else where its name tells."""
    marked = (STEPS >= 60) & (STEPS < 70)
    legends: dict[str, tuple[int, int, dict[str, object]]] = {
        "zero_good": (0, 1, {"flag_values": np.int8([0, 1]), "flag_meanings": "good bad"}),
        "one_good": (1, 0, {"flag_values": np.int8([0, 1]), "flag_meanings": "bad good"}),
        "argo": (1, 4, {"flag_values": "0b, 1b, 4b", "flag_meanings": "no_qc_performed good_data bad_data"}),
        "masks": (0, -128, {"flag_masks": np.int8([1, -128]), "flag_meanings": "interpolated sensor_fault"}),
        "fields": (4, 12, {
            "flag_masks": np.int8([1, 12, 12]), "flag_values": np.int8([1, 4, 12]),
            "flag_meanings": "spike normal outside_valid_range"}),
        "assessed": (0, 2, {
            "flag_masks": np.int8([1, 2]), "flag_meanings": "a b", "flag_assessments": "Indeterminate Bad"}),
        "arm_integer": (0, 3, {"flag_method": "integer", "flag_3_assessment": "Bad"}),
        "filled": (1, 8, {"flag_values": np.int8([1, 8]), "flag_meanings": "good interpolated_value"}),
        "unknown": (1, 2, {"flag_values": np.int8([1, 2]), "flag_meanings": "good less_than_valid_min"}),
        "unlisted": (1, 7, {"flag_values": np.int8([1, 2]), "flag_meanings": "good bad"}),
        "no_legend": (0, 5, {"standard_name": "status_flag"}),
    }
    with create("flags.nc", "NETCDF3_CLASSIC", {"time": len(STEPS), "depth": 2}) as file:
        add(file, "time", "i4", "time", 1800 * (STEPS + 1), units=SECONDS)
        for number, (name, (usual, other, attributes)) in enumerate(legends.items()):
            add(file, name, "f4", "time", FLUX, ancillary_variables=f"state{number}")
            add(file, f"state{number}", "i1", "time", np.where(marked, other, usual), **attributes)
        add(file, "G_F_MDS", "f4", "time", FLUX)
        add(file, "G_F_MDS_QC", "i1", "time", marked, flag_values=np.int8([0, 1]), flag_meanings="measured good")
        add(file, "shared", "f4", "time", FLUX, ancillary_variables="state0")
        add(file, "depth", "f4", "depth", [5, 10], units="cm")
        add(file, "profile", "f4", "time depth", FLUX[:, None] * [2, 1], ancillary_variables="state0")


def altitudes() -> None:
    """A flux for each coordinate that says where the station is, and one that has a depth beside such a one."""
    coordinates: dict[str, tuple[float, dict[str, object]]] = {
        "low": (-0.2, {"standard_name": "altitude"}),
        "coast": (0, {"standard_name": "altitude"}),
        "polder": (-0.7, {"standard_name": "height_above_mean_sea_level"}),
        "named": (-0.2, {"long_name": "Station elevation"}),
    }
    with create("altitudes.nc", "NETCDF3_CLASSIC", {"time": len(STEPS)}) as file:
        add(file, "time", "i4", "time", 1800 * (STEPS + 1), units=SECONDS)
        for name, (height, attributes) in coordinates.items():
            add(file, f"z{name}", "f8", "", height, units="m", positive="up", axis="Z", **attributes)
            add(file, name, "f4", "time", FLUX, coordinates=f"z{name}")
        add(file, "z", "f8", "", -0.08, units="m", positive="up", standard_name="height")
        add(file, "buried", "f4", "time", FLUX, coordinates="zlow z")


def stated() -> None:
    """Units, and readings at an instant, whose times are the starts of their bounds."""
    with create("stated.nc", "NETCDF3_CLASSIC", {"time": len(STEPS), "bound": 2}) as file:
        add(file, "time", "i4", "time", 1800 * STEPS, units=SECONDS + " -6:00", bounds="edges")
        add(file, "edges", "i4", "time bound", 1800 * (STEPS[:, None] + [0, 1]))
        add(file, "G", "f8", "time", FLUX / 1e4, units="W cm-2", cell_methods="area: point time: mean")
        add(file, "odd", "f8", "time", FLUX, units="zorks")
        add(file, "instants", "f8", "time", 40 * np.sin(2 * np.pi * STEPS / 48), cell_methods="time: lat: point")


def unused() -> None:
    """Beside the plate, variables that cannot be read."""
    with create("unused.nc", "NETCDF4", {"time": len(STEPS), "depth": 2}) as file:
        add(file, "time", "i4", "time", 1800 * (STEPS + 1), units=SECONDS)
        add(file, "G", "f4", "time", FLUX)
        for name in ("wind", "LE"):
            file.createVariable(name, ">f4", ["time"], endian="big", fill_value=-9999)[:] = FLUX
        add(file, "depth", "f4", "depth", [5, 10], units="cm", scale_factor="one")
        add(file, "salinity", "f4", "time depth", profile([0.05, 0.1]))
        add(file, "TS", "f4", "time", FLUX, units="mV")


def other_arm_streams() -> None:
    """SEBS counts the soil's flux as positive upward. ECORSF gives two variables the air's standard name."""
    with create("arm_sebs.nc", "NETCDF3_CLASSIC", {"time": None}, datastream="sgpsebsE99.b1") as file:
        add(file, "time", "f8", "time", 1800 * (STEPS + 1), units=SECONDS + " 0:00")
        add(file, "soil_heat_flow_1", "f4", "time", -FLUX, units="W/m^2")
        add(file, "net_radiation", "f4", "time", 11 * FLUX, units="W/m^2")
    with create("arm_ecorsf.nc", "NETCDF3_CLASSIC", {"time": None}, datastream="sgpecorsfE99.b1") as file:
        add(file, "time", "f8", "time", 1800 * (STEPS + 1), units=SECONDS + " 0:00")
        for name, mean in (("sonic_temperature", 295.15), ("air_temperature", 293.15)):
            add(file, name, "f8", "time", mean + FLUX / 10, units="K", standard_name="air_temperature")


def one_record_variable() -> None:
    """Only then are records not padded to four bytes."""
    with create("one_record_variable.nc", "NETCDF3_CLASSIC", {"time": None}) as file:
        add(file, "time", "i2", "time", 30 * STEPS, units="minutes since 2020-02-28")


def unreadable() -> None:
    with create("big_endian.nc", "NETCDF4", {"time": len(STEPS)}) as file:
        add(file, "time", "i4", "time", 1800 * STEPS, units=SECONDS)
        file.createVariable("G", ">f4", ["time"], endian="big")[:] = FLUX
    with create("grouped.nc", "NETCDF4", {"time": len(STEPS)}) as file:
        add(file.createGroup("soil"), "time", "i4", "time", 1800 * STEPS, units=SECONDS)


conventions("classic.nc", "NETCDF3_CLASSIC")
conventions("offset64.nc", "NETCDF3_64BIT_OFFSET")
conventions("data64.nc", "NETCDF3_64BIT_DATA")
conventions("netcdf4.nc", "NETCDF4")
clocks()
text_stamps("text_classic.nc", "NETCDF3_CLASSIC")
text_stamps("text_netcdf4.nc", "NETCDF4")
for number in range(3):
    arm(number)
arm_profile()
ozflux("ozflux.nc", with_plates=True)
ozflux("ozflux_without_plates.nc", with_plates=False)
plumber2()
surface_flux()
standard_names()
flags()
altitudes()
stated()
unused()
other_arm_streams()
one_record_variable()
unreadable()
