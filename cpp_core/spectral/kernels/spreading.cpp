#include "spectral/spreading.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

constexpr std::size_t kTileVectors = kThisSet == InstructionSet::avx512 ? 4 : 3;

template <std::size_t Mains, std::size_t Vectors>
[[gnu::always_inline]] inline void spread_tile(const SpreadingJob& job, std::size_t first) {
    Vec sums[Mains][Vectors] = {};
    for (std::size_t heading = job.first_heading; heading < job.end_heading; ++heading) {
#pragma GCC unroll 4
        for (std::size_t part = 0; part < Vectors; ++part) {
            const std::size_t point = heading * job.stride + first + part * kLanes;
            const Vec weighted = load(job.squares + point) * load(job.multipliers + point);
#pragma GCC unroll 4
            for (std::size_t main = 0; main < Mains; ++main) {
                sums[main][part] += job.weights[main * job.headings + heading] * weighted;
            }
        }
    }
#pragma GCC unroll 4
    for (std::size_t main = 0; main < Mains; ++main) {
#pragma GCC unroll 4
        for (std::size_t part = 0; part < Vectors; ++part) {
            store(job.spread + main * job.frequencies + first + part * kLanes, sums[main][part]);
        }
    }
}

template <std::size_t Mains>
void spread(const SpreadingJob job) {
    if constexpr (Mains > 1) {
        if (job.main_headings < Mains) return spread<Mains - 1>(job);
    }
    constexpr std::size_t kTile = kTileVectors * kLanes;
    std::size_t first = 0;
    for (; first + kTile <= job.frequencies; first += kTile) spread_tile<Mains, kTileVectors>(job, first);
    for (; first + kLanes <= job.frequencies; first += kLanes) spread_tile<Mains, 1>(job, first);
    // The last vector overlaps the one before it.
    if (first < job.frequencies) spread_tile<Mains, 1>(job, job.frequencies - kLanes);
}

}  // namespace

template <>
void spreading_kernel<kThisSet>(const SpreadingJob& job) {
    spread<kFewMainHeadings>(job);
}

}  // namespace hullfatigue
