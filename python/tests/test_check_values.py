"""Each kernel and soil model against 50-digit results or a closed form."""

import numpy as np
import pandas as pd
import pytest

import soilheat
from conftest import CHECKOUT, assert_near


def cases(name, *keys):
    table = pd.read_csv(CHECKOUT / "tests" / "check-values" / f"{name}.csv", float_precision="round_trip")
    groups = [rows for _, rows in table.groupby(["depth_m", "diffusivity_m2_s", *keys])]
    assert groups
    return [(rows.iloc[0], rows) for rows in groups]


def assert_in_tolerance(actual, expected):
    assert_near(actual, expected, 1e-10 * np.max(np.abs(expected)))


def test_duhamel(backend):
    for soil, rows in cases("duhamel"):
        given = {"depth": soil.depth_m, "diffusivity": soil.diffusivity_m2_s, "step": soil.step_s, "backend": backend}
        assert_in_tolerance(soilheat.flux_at_depth(rows.surface_flux_w_m2, **given), rows.flux_w_m2)
        rise = soilheat.temperature_rise(rows.surface_flux_w_m2, conductivity=soil.conductivity_w_m_k, **given)
        assert_in_tolerance(rise, rows.temperature_rise_k)


@pytest.mark.parametrize("table, scheme", [("recursion_look_ahead", None), ("recursion_trapezoid", "trapezoid")])
def test_recursion(backend, table, scheme):
    # The look-ahead's table stops short of the end of its plate's record, which the forward table has whole.
    plates = {soil.diffusivity_m2_s: rows.flux_w_m2.to_numpy() for soil, rows in cases("duhamel")}
    for soil, rows in cases(table):
        plate = plates[soil.diffusivity_m2_s]
        given = {"diffusivity": soil.diffusivity_m2_s, "step": soil.step_s, "scheme": scheme, "backend": backend}
        surface = soilheat.surface_flux(plate, plate_depth=soil.depth_m, **given)
        above = soilheat.flux_above_plate(plate, plate_depth=soil.depth_m + 0.05, target_depth=0.05, **given)
        assert_in_tolerance(surface[:len(rows)], rows.surface_flux_w_m2)
        assert_in_tolerance(above[:len(rows)], rows.surface_flux_w_m2)


def test_sinusoid(backend):
    for wave, rows in cases("sinusoid", "phase_rad"):
        given = {"amplitude": wave.amplitude_w_m2, "phase": wave.phase_rad, "backend": backend}
        given.update(depth=wave.depth_m, diffusivity=wave.diffusivity_m2_s)
        assert_near(soilheat.sinusoid_flux(rows.time_s, **given), rows.flux_w_m2, 1e-10 * wave.amplitude_w_m2)
        rise = soilheat.sinusoid_temperature(rows.time_s, conductivity=wave.conductivity_w_m_k, **given)
        scale = wave.amplitude_w_m2 / wave.conductivity_w_m_k * np.sqrt(wave.diffusivity_m2_s * 86400 / (2 * np.pi))
        assert_near(rise, rows.temperature_rise_k, 1e-10 * scale)


def test_a_sinusoid_at_the_surface_is_itself():
    flux = soilheat.sinusoid_flux(900, amplitude=50, depth=0, diffusivity=4e-7, period=np.timedelta64(1, "h"))
    assert isinstance(flux, float)
    assert flux == pytest.approx(50)


def test_steady_warming_takes_a_flux_that_grows_with_the_root_of_time(backend):
    times = 600.0 * np.arange(300)
    flux = soilheat.half_order_flux(15 + 1e-4 * times, diffusivity=4e-7, conductivity=1.1, step=600, backend=backend)
    assert_in_tolerance(flux, 2 * 1.1 * 1e-4 * np.sqrt(times / (np.pi * 4e-7)))


def test_point_samples_of_a_constant_flux_warm_the_surface_with_the_root_of_time():
    soil = {"depth": 0, "diffusivity": 4e-7, "conductivity": 1.1, "step": 600}
    rise = soilheat.temperature_rise(np.full(50, 100), sampling="point-samples", **soil)
    assert_in_tolerance(rise, 2 * 100 / 1.1 * np.sqrt(4e-7 * 600 * np.arange(50) / np.pi))


def test_a_longer_look_ahead_amplifies_noise_less(plate):
    given = {"plate_depth": 0.08, "diffusivity": 4e-7, "step": 1800}
    assert soilheat.surface_flux(plate, look_ahead=1, **given).std() < soilheat.surface_flux(plate, **given).std() / 2


WATER = np.array([0.05, 0.2, 0.4])
PF = np.log10(100 * 0.3 * (WATER / 0.45) ** -5)


@pytest.mark.parametrize(
    "function, parameters, expected",
    [
        ("heat_capacity", dict(model="mixture", porosity=0.4, solids=2e6), 0.6 * 2e6 + 4.2e6 * WATER),
        ("heat_capacity", dict(model="yang-wang", porosity=0.4), 0.6 * 2.1e6 + 4.2e6 * WATER),
        ("heat_capacity", dict(model="de-vries", porosity=0.4, organic=0), 1.2005e6 + (4.186e6 - 1250) * WATER),
        ("thermal_conductivity", dict(model="gao2017"), 0.2 + np.exp(1.46 * (WATER - 0.34))),
        (
            "thermal_conductivity",
            dict(model="campbell", a=0.6, b=1.2, c=6, d=0.2, e=4),
            0.6 + 1.2 * WATER - 0.4 * np.exp(-((6 * WATER) ** 4)),
        ),
        (
            "thermal_conductivity",
            dict(model="mccumber-pielke", porosity=0.45, saturated_suction=0.3, pore_size_index=5),
            np.where(PF <= 5.1, 418.46 * np.exp(-PF - 2.7), 0.172),
        ),
        ("thermal_diffusivity", dict(model="gao2017"), 1e-7 * (0.69 + np.exp(3.06 * (WATER - 0.26)))),
        ("pf", dict(porosity=0.45, saturated_suction=-0.3, pore_size_index=5), PF),
    ],
)
def test_soil_models_follow_their_formulas(function, parameters, expected):
    assert_in_tolerance(getattr(soilheat, function)(WATER, **parameters), expected)


@pytest.mark.parametrize("model", ["johansen", "cote-konrad", "lu2007"])
def test_saturated_soil_conducts_as_the_geometric_mean_and_texture_matters_below(model):
    def conductivity(water, texture):
        return soilheat.thermal_conductivity(water, model=model, porosity=0.4, quartz=1, texture=texture)

    assert conductivity(0.4, "silt-clay") == pytest.approx(7.7**0.6 * 0.58**0.4, rel=0.015)
    assert conductivity(0.05, "coarse-sand") > 1.2 * conductivity(0.05, "silt-clay")
    assert np.isnan(conductivity(np.nan, "peat"))
