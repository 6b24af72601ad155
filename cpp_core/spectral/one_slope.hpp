// Long-term damage on an S-N curve of one slope, by several estimators at once.
#pragma once

#include <cstdint>
#include <vector>

#include "spectral/damage.hpp"
#include "spectral/wide_band.hpp"

namespace hullfatigue {

struct OneSlopeCurve {
    std::vector<WideBand> estimators;  // all with the curve's slope
    Buffer weights;                    // [height, padded period]: probability times Hs^m
};

// Without a second-order part the estimators do not depend on Hs, and one row of summed weights serves for all.
struct OneSlopeJob {
    std::vector<OneSlopeCurve> curves;
    const std::int64_t* curve_indices;  // null when there is one curve
    const double* stress_factors;
    std::vector<double> hs_m;
    const double* second_order;  // moments at Hs = 1 m, [detail, moment, main heading, period]; or null
    double* sums;                // of p lambda omega_0 sigma^m, [detail, estimator], zeroed
    double* by_sea_state;        // the first estimator's terms, [detail, height, period], zeroed; or null
    double* wave_band;  // m0 and m2 of the RAO below the band limit, weighted like the sums, [detail, 2], zeroed
};

// omega_0 sigma^m of each spectrum, with its stress times a factor. The count must be a padded one.
template <InstructionSet>
void one_slope_kernel(const Spectra& spectra, double slope, double stress_factor, double* terms);

// The plan's moments must be in the order of Moment.
std::vector<Finding> one_slope_sums(const MomentPlan& plan, const RaoBatch& raos, const OneSlopeJob& job,
                                    const Execution& execution);

}  // namespace hullfatigue
