// The kernels of rainflow counting. Each works on a block that fits the cache, and knows nothing of the blocks around.
#pragma once

#include <cstddef>

#include "shared/dispatch.hpp"
#include "shared/sn_curve.hpp"

namespace hullfatigue {

constexpr std::size_t kBlockSamples = 16384;
// The kernels read and write this far past the end of their points.
constexpr std::size_t kBlockSlack = 80;

// Sample indices are doubles, which are exact to 2^53, so that the same instructions move them and the stresses.
struct PointSpan {
    double* stresses;
    double* indices;  // null where they are not followed
    std::size_t count;
};

// Writes the first sample, each reversal and the last sample; of a plateau, its last sample. `count` is at least 1.
// Returns false, with useless points, if it meets a NaN.
template <InstructionSet>
bool find_reversals(const double* samples, std::size_t count, double first_index, PointSpan& reversals);

// Moves most closed cycles out of `reversals`, and adds the two points of each to `cycle_ends`. The rule is that of
// Residue, which closes the rest.
template <InstructionSet>
void take_closed_cycles(PointSpan& reversals, PointSpan& cycle_ends);

struct CycleColumns {
    double* ranges;
    double* means;
    double* counts;
};

// Writes the range, mean and `count` of each pair of points, and returns the largest range.
template <InstructionSet>
double measure_cycles(const double* cycle_ends, std::size_t cycles, double count, const CycleColumns& columns);

// 1 / N of each range times `stress_factor`. A result does not depend on its neighbours or its place.
template <InstructionSet>
void range_damage_kernel(const SnSegment* segments, std::size_t segment_count, double stress_factor,
                         const double* ranges, std::size_t count, double* damage);

}  // namespace hullfatigue
