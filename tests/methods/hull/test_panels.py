"""Run by `tox -e panels`. Without Capytaine only its absence is tested."""

import asyncio
import importlib.util
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

import hullfatigue
from hullfatigue_server.methods.hull.calculation.panels.theory import RING_POTENTIALS
from tests.methods.hull import ships
from tests.methods.hull.ships import LOADS, MOTIONS, RHO, G, error, wigley
from tests.results import assert_refused, warnings
from tests.servers import eventually

HAS_CAPYTAINE = importlib.util.find_spec("capytaine") is not None
needs_capytaine = pytest.mark.skipif(not HAS_CAPYTAINE, reason="needs the extra `panels`")

WAVES = {"headings_deg": [0, 45, 90, 135, 180], "frequencies_rad_s": np.linspace(0.3, 0.9, 9), "cuts_x_m": [60, 100]}


def with_panels(request, count=400):
    return request | {"theory": "panel", "hull": request["hull"] | {"panel_count": count}}


@pytest.mark.skipif(HAS_CAPYTAINE, reason="needs an engine without the extra `panels`")
def test_without_the_extra_it_says_what_to_install(either):
    assert_refused(either.wave_loads, with_panels(wigley()), "theory", r"pip install 'hullfatigue\[panels\]'")


@needs_capytaine
@pytest.mark.parametrize("speed_knots", [0, 15])
def test_panels_approach_strips_as_a_hull_gets_slender(client, speed_knots):
    def differences(breadth_m):
        request = wigley(breadth_m=breadth_m, draught_m=breadth_m / 2, speed_knots=speed_knots, **WAVES)
        strips, panels = client.wave_loads(**request), client.wave_loads(**with_panels(request, 600))
        assert (strips.theory, panels.theory) == ("strip", "panel")
        return {name: error(getattr(panels, name), getattr(strips, name)) for name in (*MOTIONS[2:5:2], *LOADS)}

    # The flow along the hull, which strips leave out, shrinks only a little faster than the root of the breadth.
    ship, slender = differences(20), differences(2.5)
    assert max(slender["heave_m_per_m"], slender["pitch_rad_per_m"]) < 0.05
    for name in LOADS:
        assert slender[name] < min(0.6 * ship[name], 0.2), name


@needs_capytaine
def test_a_barge_heaves_and_pitches_as_in_capytaines_own_solver(client):
    import capytaine  # noqa: PLC0415

    found = client.wave_loads(**with_panels(ships.barge(headings_deg=150, frequencies_rad_s=[0.6, 0.9]), 800))
    mesh = capytaine.mesh_parallelepiped((100, 16, 5), (0, 0, -2.5), resolution=(40, 8, 4), missing_sides={"top"})
    dofs = capytaine.rigid_body_dofs(rotation_center=(0, 0, -0.5))
    body = capytaine.FloatingBody(mesh, {name: dofs[name] for name in ("Surge", "Heave", "Pitch")})
    solver, mass = capytaine.BEMSolver(green_function=capytaine.LiangWuNoblesseGF(), method="direct"), 8000 * RHO
    stiffness = np.diag([0, RHO * G * 1600, mass * G * (2.5 + 100**2 / 60 - 4.5)])
    for column, frequency in enumerate(found.frequencies_rad_s):
        options = {"body": body, "omega": frequency, "rho": RHO}
        wave = capytaine.DiffractionProblem(wave_direction=np.radians(150), **options)
        forces = [solver.solve(wave).forces, capytaine.bem.airy_waves.froude_krylov_force(wave)]
        radiation = [
            [*solver.solve(capytaine.RadiationProblem(radiating_dof=dof, **options)).forces.values()]
            for dof in body.dofs
        ]
        matrix = stiffness - frequency**2 * mass * np.diag([1, 1, 100**2 / 12]) - np.transpose(radiation)
        expected = np.linalg.solve(matrix, [sum(each[dof] for each in forces) for dof in body.dofs]).conj()
        for name, value in zip(("surge_m_per_m", "heave_m_per_m", "pitch_rad_per_m"), expected, strict=True):
            assert getattr(found, name)[0, column] == pytest.approx(value, rel=0.04), (name, frequency)


@needs_capytaine
def test_the_loads_close_and_a_long_wave_carries_the_ship(client):
    request = with_panels(ships.container(speed_knots=0, headings_deg=[60, 135], cuts_x_m=[-5, 130, 267.5]))
    result = client.wave_loads(**request, frequencies_rad_s=[0.02, 0.6])
    for name in LOADS:
        loads = np.abs(getattr(result, name))
        assert loads[[0, 2]].max() < 1e-9 * loads.max(), name
    headings = np.radians([60, 135])
    np.testing.assert_allclose(result.heave_m_per_m[:, 0], 1, atol=2e-3)
    np.testing.assert_allclose(result.surge_m_per_m[:, 0], -1j * np.cos(headings), atol=5e-3)
    np.testing.assert_allclose(result.sway_m_per_m[:, 0], -1j * np.sin(headings), atol=5e-3)
    assert warnings(result) == []


@needs_capytaine
def test_the_loads_stay_finite_where_the_ship_rides_with_the_wave(client):
    riding = G / (18 * 1852 / 3600 * np.cos(np.radians(30)))
    request = ships.container(headings_deg=30, frequencies_rad_s=riding + np.array([-0.02, 0, 0.02]), cuts_x_m=130)
    result = client.wave_loads(**with_panels(request))
    for name in ("vertical_moment_knm_per_m", "horizontal_moment_knm_per_m"):
        before, on, after = np.abs(getattr(result, name)).ravel()
        assert on < 1.2 * max(before, after), name


@needs_capytaine
def test_isclass_gives_its_notation_with_panels(client):
    request = with_panels(wigley())
    condition = {"fraction": 0.85, "loading": request["loading"], "mean_stress_mpa": 50}
    result = client.isclass(
        hull=request["hull"],
        theory="panel",
        ship={"type": "container-carrier", "service_speed_knots": 20},
        conditions=[condition],
        details=[{"x_m": 100, "section_modulus_m3": 8}],
        **{"design_life_years": 25, "scatter": "iacs-rec34-rev1", "sn_curve": "den-1990:D", "joint": "welded"},
    )
    assert (result.theory, result.notation, warnings(result)) == ("panel", "SFA(NA, 25)", [])


def new_hull(number):
    """One that no engine has solved."""
    return with_panels(wigley(breadth_m=20 + number / 100), 500)


@needs_capytaine
def test_it_reports_its_steps_once(client):
    steps = []
    for _ in range(2):
        client.call("wave-loads", new_hull(1) | WAVES, progress=lambda *step: steps.append(step))
    assert steps == [(done, steps[0][1]) for done in range(steps[0][1] + 1)]
    assert len(steps) > 5


@needs_capytaine
@pytest.mark.parametrize("is_remote", [False, True])
def test_it_reports_progress_until_it_is_cancelled(server, is_remote):
    async def cancelled_at_its_first_step():
        async with hullfatigue.AsyncClient(server.address if is_remote else None) as client:
            started = asyncio.Event()
            task = asyncio.create_task(
                client.call("wave-loads", with_panels(new_hull(2), 1500), progress=lambda *_: started.set())
            )
            await asyncio.wait_for(started.wait(), 120)
            task.cancel()
            with pytest.raises(asyncio.CancelledError):
                await task

    RING_POTENTIALS.clear()
    asyncio.run(cancelled_at_its_first_step())  # which waits for the thread of an embedded call
    if is_remote:
        assert eventually(partial(server.events, method="WaveLoads", code="CANCELLED"))
    else:
        assert len(RING_POTENTIALS._entries) < 5


@needs_capytaine
def test_a_waiting_client_gets_progress_from_a_server(remote):
    steps = []
    remote.call("wave-loads", with_panels(new_hull(3), 800) | WAVES, progress=lambda *step: steps.append(step))
    assert steps == sorted(steps)
    assert 0 <= steps[0][0] <= steps[0][1] > 5


@needs_capytaine
def test_a_full_cache_counts_what_it_must_solve_again(client, monkeypatch):
    request, steps = with_panels(new_hull(4), 100) | WAVES, []
    RING_POTENTIALS.clear()
    first = client.wave_loads(**request)
    monkeypatch.setattr(RING_POTENTIALS, "_max_bytes", RING_POTENTIALS.size_bytes // 2)
    RING_POTENTIALS.clear()
    for _ in range(2):
        again = client.call("wave-loads", request, progress=lambda *step: steps.append(step))
    assert 0.4 < steps[-1][1] / steps[0][1] < 0.7
    np.testing.assert_allclose(again.vertical_moment_knm_per_m, first.vertical_moment_knm_per_m, rtol=1e-6)


@needs_capytaine
def test_a_server_says_to_use_fewer_panels(remote):
    with pytest.raises(hullfatigue.LimitExceededError, match="panel_count"):
        remote.wave_loads(**with_panels(wigley(), 3000))


@needs_capytaine
def test_it_leaves_the_programs_logging_alone():
    script = (
        "import logging; from hullfatigue_server.methods.hull.calculation.panels.flow import capytaine; "
        "capytaine(); print(logging.root.handlers)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"
