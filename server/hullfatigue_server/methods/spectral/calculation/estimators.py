"""The wide-band estimators, and the moments that they need. The formulas are in the core."""

from hullfatigue_server._core import Estimator, WideBand
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.spectral.calculation.plan import PlanOptions

# The moments in the order in which the core's estimators take them: of the whole spectrum, then of the high band.
ORDERS, HIGH_BAND_ORDERS = (0, 2, 4, 1), (0, 2, 1, 4)

TITLES = {
    None: "narrow-band",
    Estimator.NARROW_BAND: "narrow-band",
    Estimator.WIRSCHING_LIGHT: "Wirsching-Light",
    Estimator.TOVO_BENASCIUTTI: "Tovo-Benasciutti",
    Estimator.DIRLIK: "Dirlik",
    Estimator.JIAO_MOAN: "Jiao-Moan",
    Estimator.ABS_TWO_BAND: "ABS two-band",
}
_USUAL_SLOPES = (3, 6)
_WIRSCHING_SLOPES = (1.5, 28)  # beyond these, one of his two constants is negative


def with_moments(options: PlanOptions, estimators: tuple[Estimator, ...], wave_band_limit_rad_s: float) -> PlanOptions:
    """The options with the moments that these estimators read, unless they have more already."""
    count = max(WideBand(estimator, _USUAL_SLOPES[0]).moments for estimator in estimators)
    return options._replace(
        orders=max(ORDERS[:count], options.orders, key=len),
        high_band_orders=HIGH_BAND_ORDERS[: max(count - len(ORDERS), 0)],
        wave_band_limit_rad_s=wave_band_limit_rad_s,
    )


def wide_bands(call: Call, estimator: Estimator, strength: Strength) -> list[WideBand]:
    """The estimator on the first slope of each curve."""
    check_slopes(call, estimator, strength)
    return [WideBand(estimator, curve.slopes[0]) for curve in strength.curves]


def check_slopes(call: Call, estimator: Estimator, strength: Strength) -> None:
    slopes = [curve.slopes[0] for curve in strength.curves]
    low, high = _USUAL_SLOPES
    if estimator is Estimator.NARROW_BAND or low <= min(slopes) <= max(slopes) <= high:
        return
    lowest, highest = _WIRSCHING_SLOPES
    if estimator is Estimator.WIRSCHING_LIGHT and (odd := [m for m in slopes if not lowest <= m <= highest]):
        problem = f"has a first slope of {odd[0]:g}; Wirsching's factor needs one from {lowest:g} to {highest:g}"
        raise BadFieldError("sn_curve", problem)
    by_detail = strength.by_detail(slopes)
    message = f"The wide-band estimators suit S-N slopes from {low} to {high}. Check them with `simulate`."
    call.warn("outside-range", message, (by_detail < low) | (by_detail > high))
