// Miner damage of Weibull-distributed stress ranges, in closed form.
#pragma once

#include <cstddef>

#include "shared/dispatch.hpp"
#include "shared/execution.hpp"
#include "shared/sn_curve.hpp"

namespace hullfatigue {

inline constexpr double kLevelOfScale = 0.0;

struct WeibullBatch {
    const SnSegment* segments;
    std::size_t segment_count;
    const double* ranges_mpa;  // the Weibull scales, unless there are levels
    const double* shapes;
    bool one_shape;  // shapes[0] holds for every item
    std::size_t count;
    double* damage_per_cycle;
    // ln(-ln p) of the probability p that a cycle exceeds the range.
    const double* levels = &kLevelOfScale;
    bool one_level = true;
};

constexpr double kRayleighShape = 2.0;

// An item's result does not depend on its neighbours or its place in the batch.
template <InstructionSet>
void weibull_kernel(const WeibullBatch& batch);

void weibull_damage_per_cycle(const WeibullBatch& batch, const Execution& execution);

}  // namespace hullfatigue
