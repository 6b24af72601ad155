"""Reads how the moments are to be worked out."""

from hullfatigue_server._core import Estimator
from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.spectral.calculation.estimators import with_moments
from hullfatigue_server.methods.spectral.calculation.headings import MainHeadings
from hullfatigue_server.methods.spectral.calculation.plan import PlanOptions
from hullfatigue_server.methods.spectral.calculation.statistics import ORDERS
from hullfatigue_server.methods.spectral.reading.seas import HEADING_DEG

_REFINEMENT = between(1, 100)
_WAVE_BAND_LIMIT_RAD_S = between(1e-3, 1e6)
_USUAL_WAVE_BAND_LIMIT_RAD_S = 2.0  # ABS Guidance Notes on Springing Assessment, 7/2.3


def read_options(
    request: Fields,
    main_headings: MainHeadings | None,
    orders: tuple[int, ...] = (0, 2),
    *,
    finds_vibration: bool = False,
) -> PlanOptions:
    refinement = int(request.number("frequency_refinement", _REFINEMENT, 1))
    return PlanOptions(
        main_headings, refinement, request.message.remove_spikes, orders, finds_vibration=finds_vibration
    )


def read_sea_options(request: Fields) -> PlanOptions:
    heading_deg = request.number("main_heading_deg", HEADING_DEG)
    request.check_degrees("main_heading_deg", heading_deg)
    return read_options(request, MainHeadings.equally_likely(heading_deg), ORDERS)


def read_wave_band_limit(request: Fields) -> float:
    return request.number("wave_band_limit_rad_s", _WAVE_BAND_LIMIT_RAD_S, _USUAL_WAVE_BAND_LIMIT_RAD_S)


def read_estimator(request: Fields, options: PlanOptions) -> PlanOptions:
    """The options with the request's `estimator`."""
    if not request.message.estimator and not request.has("wave_band_limit_rad_s"):
        return options
    estimator = Estimator[request.choice("estimator", "narrow-band").upper().replace("-", "_")]
    limit_rad_s = read_wave_band_limit(request)
    if request.has("wave_band_limit_rad_s") and estimator is not Estimator.JIAO_MOAN:
        request.call.note("input-unused", "`wave_band_limit_rad_s` plays a part only with the estimator jiao-moan.")
    if estimator is Estimator.NARROW_BAND:
        return options
    return with_moments(options, (estimator,), limit_rad_s)._replace(estimator=estimator)
