import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate

import hullfatigue
from tests import weibull_reference as reference
from tests.results import assert_refused, notices, traced
from tests.weibull_reference import DNV_I, as_sn_curve

CURVES = {
    "one slope": [(3, 12.0, np.inf)],
    "two slopes": DNV_I,
    "cut-off": [(3, 12.0, 1e7)],
    "two slopes and a cut-off": [(3, 12.164, 5e6), (5, 15.807, 1e8)],
    "steep": [(4, 15.0, 1e7), (22, 51.0, np.inf)],
    "falling slopes": [(5, 17.0, 1e5), (3, 12.2, 1e7), (9, 22.6, np.inf)],
}
SEA = {"weibull_shape": 0.9, "exceedance": 1e-4, "cycles": 1e8, "sn_curve": "dnv-cn30.7:I"}
CASE = SEA | {"stress_range_mpa": 120.0, "design_life_years": 25}


def expected(range_mpa, curve=DNV_I, shape=0.9):
    return reference.damage(curve, np.asarray(range_mpa, float), np.asarray(shape), 1e-4, 1e8)


@pytest.mark.parametrize("curve", CURVES.values(), ids=CURVES)
def test_the_kernel_agrees_with_scipy_far_into_both_tails(client, instruction_set, curve):
    random = np.random.default_rng(1)
    shape = random.uniform(0.5, 3, 30_000)
    # (knee / scale)^shape: from where the knee is passed by nearly every cycle to where it is by one in 1e260.
    z = np.concatenate([np.geomspace(1e-9, 600, 15_000), random.uniform(0.5, 60, 15_000)])
    slope, log_a, cycles = curve[0]
    knee_mpa = (10**log_a / min(cycles, 1e7)) ** (1 / slope)
    range_mpa = knee_mpa * (math.log(1e4) / z) ** (1 / shape)
    if curve[-1][2] == np.inf:
        range_mpa[:1000] = np.geomspace(1e-6, 1, 1000)
    result = client.weibull(
        **CASE | {"stress_range_mpa": range_mpa, "weibull_shape": shape, "sn_curve": as_sn_curve(curve)}
    )
    with np.errstate(over="ignore", invalid="ignore"):
        wanted = expected(range_mpa, curve, shape)
    usable = np.isfinite(wanted)  # SciPy's separate factors overflow sooner
    assert usable.mean() > 0.9
    assert_allclose(result.damage[usable], wanted[usable], rtol=1e-11)


@pytest.mark.parametrize("shape", [0.25, 10])
def test_the_ends_of_the_allowed_shapes(client, instruction_set, shape):
    range_mpa = np.geomspace(1, 1e4, 500)
    for curve in (DNV_I, CURVES["steep"]):
        request = CASE | {"stress_range_mpa": range_mpa, "weibull_shape": shape, "sn_curve": as_sn_curve(curve)}
        assert_allclose(client.weibull(**request).damage, expected(range_mpa, curve, shape), rtol=1e-11)


def test_damage_is_the_miner_integral(either):
    scale = 120 / math.log(1e4) ** (1 / 0.9)
    knee = 10 ** ((12.164 - 7) / 3)

    def density(s):
        return 0.9 / scale * (s / scale) ** -0.1 * math.exp(-((s / scale) ** 0.9))

    below = integrate.quad(lambda s: density(s) * s**5, 0, knee)[0] / 10**15.606
    above = integrate.quad(lambda s: density(s) * s**3, knee, np.inf)[0] / 10**12.164
    result = either.weibull(**CASE, damage_limit=0.4)
    assert_allclose(result.damage, [1e8 * (below + above)], rtol=1e-8)
    assert_allclose(result.life_years, 25 / result.damage)
    assert result.passes.tolist() == [False]
    assert result.damage[0] < 1
    assert notices(result) == []


def test_the_knee_is_the_curves_own(client):
    curve = next(c for c in client.catalog().sn_curves if c.segments[0].knee_cycles == 1e6 and not c.cutoff_cycles)
    first, second = ((segment.slope, segment.log_a) for segment in curve.segments)
    damage = client.weibull(**CASE | {"sn_curve": curve.id}).damage
    assert_allclose(damage, expected(120, [(*first, 1e6), (*second, np.inf)]), rtol=1e-11)
    assert abs(damage / expected(120, [(*first, 1e7), (*second, np.inf)]) - 1) > 0.1


@pytest.mark.parametrize("second", [3, 4, 5, 7, 9])
def test_a_given_second_slope_is_used(client, second):
    curve = {"segments": [{"slope": 3, "log_a": 13, "knee_cycles": 1e7}, {"slope": second}]}
    joined = [(3, 13, 1e7), (second, 7 + 2 * second, np.inf)]
    assert_allclose(client.weibull(**CASE | {"sn_curve": curve}).damage, expected(120, joined), rtol=1e-11)


@pytest.mark.parametrize("exceedance", [1e-4, math.exp(-1)], ids=["range", "scale"])
def test_a_range_or_scale_exactly_at_the_knee(client, instruction_set, exceedance):
    curve = [(3, 13, 1e7), (5, 17, np.inf)]
    around = np.array([np.nextafter(100, 0), 100, np.nextafter(100, 200)])
    request = CASE | {"stress_range_mpa": around, "exceedance": exceedance, "sn_curve": as_sn_curve(curve)}
    assert_allclose(client.weibull(**request).damage, reference.damage(curve, 100, 0.9, exceedance, 1e8), rtol=1e-11)


@pytest.mark.parametrize("dtype", [np.int16, np.uint16, np.int32, np.int64, np.float32])
def test_integers_do_not_overflow(either, dtype):
    ranges = np.array([100, 2000, 30_000], dtype)
    whole = {"stress_range_mpa": ranges, "weibull_shape": 1, "cycles": 10**8, "scf": np.array([1, 20, 3], dtype)}
    assert_allclose(either.weibull(**CASE | whole).damage, expected([100, 40_000, 90_000], shape=1), rtol=1e-11)


def test_no_stress_or_no_cycles_is_an_infinite_life(client):
    result = client.weibull(**CASE | {"stress_range_mpa": [0, 1e-200, 100], "cycles": [1e8, 1e8, 0]})
    assert result.damage.tolist() == [0, 0, 0]
    assert np.isinf(result.life_years).all()


def test_arguments_broadcast(either):
    ranges, shapes, thickness_mm = np.array([80, 120, 200]), np.array([[0.7], [1.0], [1.3]]), np.array([20, 50, 100])
    exceedance, years = np.array([1e-2, 1e-4, 1e-8]), np.array([[[20]], [[25]]])
    result = either.weibull(
        stress_range_mpa=ranges,
        weibull_shape=shapes,
        exceedance=exceedance,
        cycles=4e6 * years,
        design_life_years=years,
        scf=shapes + 1,
        thickness_mm=thickness_mm,
        sn_curve={"id": "dnv-cn30.7:I", "thickness_exponent": 0.2},
        include_trace=True,
    )
    hot_spot = ranges * (shapes + 1) * np.array([1, 2**0.2, 4**0.2])
    wanted = reference.damage(DNV_I, hot_spot, shapes, exceedance, 4e6 * years)
    assert result.damage.shape == (2, 3, 3)
    assert_allclose(result.damage, wanted, rtol=1e-11)
    assert_allclose(result.life_years, years / wanted, rtol=1e-11)
    assert_allclose(traced(result, "w")[1], hot_spot / (-np.log(exceedance)) ** (1 / shapes))
    assert {entry.values.shape[:3] for entry in result.trace} == {(2, 3, 3)}


def test_details_override_by_name(client):
    details = [{"name": "c", "scf": 2}, {"name": "a", "sn_curve": "den-1990:G"}]
    result = client.weibull(**CASE, detail_names=["a", "b", "c"], details=details)
    assert result.detail_names == ["a", "b", "c"]
    assert_allclose(result.damage, [expected(120, reference.DEN_G), expected(120), expected(240)], rtol=1e-8)


def test_bits_do_not_depend_on_neighbours_threads_or_broadcasting(client, instruction_set):
    random = np.random.default_rng(2)
    columns = {
        "stress_range_mpa": np.exp(random.uniform(0, 8, 40_000)),
        "weibull_shape": random.uniform(0.5, 3, 40_000),
        "exceedance": 10 ** -random.uniform(1, 8, 40_000),
    }
    kept = {name: column.copy() for name, column in columns.items()}
    together = client.weibull(**CASE | columns).damage
    order = random.permutation(40_000)
    with hullfatigue.Client(threads=3) as threaded:
        shuffled = threaded.weibull(**CASE | {name: column[order] for name, column in columns.items()}).damage
    alone = [client.weibull(**CASE | {name: c[index] for name, c in columns.items()}).damage[0] for index in range(100)]
    assert_array_equal(shuffled, together[order])
    assert_array_equal(alone, together[:100])
    np.testing.assert_equal(columns, kept)


@pytest.mark.parametrize("curve", CURVES.values(), ids=CURVES)
def test_the_permissible_range_does_the_limit_of_damage(client, curve):
    shape, cycles = np.linspace(0.5, 3, 11), np.geomspace(1e3, 1e12, 7)[:, None]
    request = SEA | {"weibull_shape": shape, "cycles": cycles, "sn_curve": as_sn_curve(curve)}
    result = client.permissible_range(**request, damage_limit=0.5, scf=1.5)
    assert_allclose(reference.damage(curve, 1.5 * result.stress_range_mpa, shape, 1e-4, cycles), 0.5, rtol=1e-8)
    assert not result.capped.any()


def test_the_permissible_range_of_many_details_with_thickness(client):
    shape = np.linspace(0.6, 1.4, 20_000)
    request = SEA | {"weibull_shape": shape, "sn_curve": {"id": "dnv-cn30.7:I", "thickness_exponent": 0.25}}
    ranges = client.permissible_range(**request, thickness_mm=50).stress_range_mpa
    assert_allclose(expected(ranges * 2**0.25, shape=shape), 1, rtol=1e-9)
    assert (
        client.permissible_range(**request | {"weibull_shape": shape[7]}, thickness_mm=50).stress_range_mpa == ranges[7]
    )


def test_twice_the_tensile_strength_caps_the_permissible_range(either):
    request = {"weibull_shape": 0.7, "cycles": 5e7, "exceedance": 2e-8, "sn_curve": "den-1990:B"}
    result = either.permissible_range(**request, tensile_strength_mpa=[400, 490, 400], scf=[1, 1, 2])
    assert_allclose(result.stress_range_mpa, [800, 905.02, 400], rtol=2e-4)
    assert result.capped.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"stress_range_mpa": [100, -1]}, "stress_range_mpa[1]", "zero or more"),
        ({"stress_range_mpa": [math.nan]}, "stress_range_mpa[0]", "finite"),
        ({"stress_range_mpa": []}, "stress_range_mpa", "empty"),
        ({"stress_range_mpa": [1, 2], "weibull_shape": [1, 1, 1]}, "weibull_shape", r"\[3\].*\[2\]"),
        ({"weibull_shape": 0}, "weibull_shape", "from 0.25 to 10"),
        ({"exceedance": 1e4}, "exceedance", "to 0.9"),
        ({"exceedance": None}, "exceedance", "required"),
        ({"design_life_years": None}, "design_life_years", "required"),
        ({"sn_curve": None}, "sn_curve", "required"),
        ({"thickness_mm": 40}, "thickness_exponent", "required"),
        ({"stress_range_mpa": [1, 2], "detail_names": ["a"]}, "detail_names", "1 entries"),
        ({"detail_names": ["a", "a"]}, "detail_names", "twice"),
        ({"stress_range_mpa": 1e30, "scf": 1e30, "sn_curve": as_sn_curve([(30, 1, np.inf)])}, "", "too large"),
    ],
)
def test_bad_input_is_refused(either, change, field, words):
    assert_refused(either.weibull, CASE | change, field, words)


def test_a_small_request_cannot_broadcast_past_the_limits(remote):
    wide = {"cycles": np.full(30_000, 1e8), "weibull_shape": np.ones((30_000, 1))}
    for method, request in ((remote.weibull, CASE), (remote.permissible_range, SEA)):
        with pytest.raises(hullfatigue.LimitExceededError):
            method(**request | wide)
