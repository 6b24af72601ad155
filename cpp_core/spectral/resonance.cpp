#include "spectral/resonance.hpp"

#include <algorithm>
#include <limits>

namespace hullfatigue {
namespace {

// A resonance amplifies the rigid response by this much, and falls to this share of itself before the RAO ends.
constexpr double kLeastAmplification = 1.5;
constexpr double kFall = 0.7;
constexpr double kLeastRigidShare = 1e-3;  // of its peak; below this it is noise

}  // namespace

void find_resonances(const ResonanceSearch& search) {
    for (std::size_t detail = 0; detail < search.details; ++detail) {
        const double* rigid = search.rigid + detail * search.rigid_frequencies;
        const double* flexible = search.flexible + detail * search.frequencies;
        const auto rigid_at = [&](std::size_t point) {
            const double* pair = rigid + search.below[point];
            return pair[0] + (pair[1] - pair[0]) * search.towards_next[point];
        };
        std::size_t peak = 0;
        double highest = -std::numeric_limits<double>::infinity(), largest_rigid = 0;
        for (std::size_t point = 0; point < search.frequencies; ++point) {
            const double still = rigid_at(point), weighted = (flexible[point] - still) * search.weights[point];
            largest_rigid = std::max(largest_rigid, still);
            peak = weighted > highest ? point : peak;
            highest = std::max(highest, weighted);
        }
        const auto gain_at = [&](std::size_t point) {
            return flexible[point] / std::max(rigid_at(point), kLeastRigidShare * largest_rigid);
        };
        const double gain = gain_at(peak);
        bool falls = false;
        for (std::size_t point = peak + 1; gain > kLeastAmplification && !falls && point < search.frequencies;
             ++point) {
            falls = gain_at(point) < kFall * gain;
        }
        search.peaks[detail] = std::int64_t(peak);
        search.excess[detail] = flexible[peak] - rigid_at(peak);
        search.found[detail] = falls;
    }
}

}  // namespace hullfatigue
