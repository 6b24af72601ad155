"""Spectra of many details are worked off in blocks, which bounds their memory and lets a deadline stop them."""

import numpy as np
import pytest

from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.limits import NO_LIMITS
from tests.methods.spectral.inputs import CURVE
from tests.rules.springing.inputs import SEA, flexible_rao, make_condition, make_qtf, make_request


def test_cancellation_is_seen_between_blocks():
    call = Call(_core.Execution(1), NO_LIMITS)
    blocks = call.blocks(2, 10**9)
    assert next(blocks) == slice(0, 1)
    call.execution.cancel()
    with pytest.raises(_core.CancelledError):
        next(blocks)


def test_the_size_of_a_block_changes_no_bit(client, monkeypatch):
    rao, scf = flexible_rao(20) | {"second_order": make_qtf()}, [1, 1.5, 2]

    def results():
        sea = {"sea_state": SEA, "main_heading_deg": 165, "rao": rao, "scf": scf}
        pairs = client.short_term(**sea).second_order
        springing = client.springing(**make_request(make_condition(flexible_rao=rao), scf=scf, include_spectra=True))
        simulated = client.simulate(**sea, sn_curve=CURVE, duration_s=3600)
        return (
            pairs.sum_mpa2_s,
            pairs.sum_variance_mpa2,
            springing.spectra.flexible_mpa2_s,
            simulated.dirlik_damage_per_hour,
        )

    together = results()
    monkeypatch.setattr("hullfatigue_server.calls.call._BLOCK_VALUES", 1)
    assert all(map(np.array_equal, results(), together))
