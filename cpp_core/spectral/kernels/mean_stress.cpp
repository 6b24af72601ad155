#include "spectral/mean_stress.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

constexpr double kTwoPi = 6.283185307179586, kLn2 = 0.6931471805599453;
constexpr double kLeastM0 = 1e-290;  // below this a cell has no stress
constexpr double kOffNode = 1e-13;   // the barycentric formula divides by the distance from a node

template <std::size_t Vectors>
std::size_t filter_from(std::size_t first, const double* values, const double* taps, std::size_t tap_count,
                        std::size_t count, double* filtered) {
    for (; first + Vectors * kLanes <= count; first += Vectors * kLanes) {
        Vec totals[Vectors] = {};
        for (std::size_t tap = 0; tap < tap_count; ++tap) {
#pragma GCC unroll 4
            for (std::size_t part = 0; part < Vectors; ++part) {
                totals[part] += taps[tap] * load(values + first + tap + part * kLanes);
            }
        }
        for (std::size_t part = 0; part < Vectors; ++part) store(filtered + first + part * kLanes, totals[part]);
    }
    return first;
}

inline double greatest_of(Vec vector) {
    double greatest = vector[0];
    for (std::size_t lane = 1; lane < kLanes; ++lane) greatest = vector[lane] > greatest ? vector[lane] : greatest;
    return greatest;
}

}  // namespace

template <>
void filter_kernel<kThisSet>(const double* values, const double* taps, std::size_t tap_count, std::size_t padded_count,
                             double* filtered) {
    const std::size_t done = filter_from<4>(0, values, taps, tap_count, padded_count, filtered);
    filter_from<1>(done, values, taps, tap_count, padded_count, filtered);
}

template <>
CellSpan place_cells_kernel<kThisSet>(const Cells& cells, double* cycle_rates, double* octaves) {
    const std::size_t count = cells.headings * cells.padded_periods;
    Vec greatest = splat(kLeastM0), deepest = {}, total = {};
    for (std::size_t cell = 0; cell < count; cell += kLanes) greatest = max(greatest, load(cells.m0 + cell));
    const double greatest_m0 = greatest_of(greatest), inverse = 1 / greatest_m0;
    for (std::size_t heading = 0, cell = 0; heading < cells.headings; ++heading) {
        for (std::size_t period = 0; period < cells.padded_periods; period += kLanes, cell += kLanes) {
            const Vec m0 = load(cells.m0 + cell);
            const Vec rate =
                cells.probabilities[heading] / kTwoPi * sqrt(load(cells.m2 + cell) / max(m0, splat(kLeastM0)));
            const Vec depth = log(max(m0 * inverse, splat(kLeastM0))) * (-1 / kLn2);
            store(cycle_rates + cell, m0 > kLeastM0 ? rate : Vec{});
            store(octaves + cell, m0 > kLeastM0 ? max(depth, Vec{}) : Vec{});
            total += load(cycle_rates + cell);
            deepest = max(deepest, load(octaves + cell));
        }
    }
    return {greatest_m0, greatest_of(deepest), sum(total)};
}

template <>
double cell_sum_kernel<kThisSet>(const CellLookup& lookup) {
    constexpr double kNodes[kStencil] = {-7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8};
    const std::size_t padded_periods = (lookup.periods + kWidestVector - 1) / kWidestVector * kWidestVector;
    Vec total = {};
    for (std::size_t heading = 0; heading < lookup.headings; ++heading) {
        for (std::size_t period = 0; period < lookup.periods; period += kLanes) {
            const std::size_t first = heading * padded_periods + period;
            const Vec position =
                min(load(lookup.octaves + first), splat(lookup.most_octaves)) * lookup.nodes_per_octave;
            const Mask node = __builtin_convertvector(position, Mask);
            const Vec t = min(max(position - __builtin_convertvector(node, Vec), splat(kOffNode)), splat(1 - kOffNode));
            // The product of the distances from the nodes, two at a time.
            Vec factor = load(lookup.cycle_rates + first);
            for (std::size_t pair = 0; pair < kStencil / 2; ++pair) factor *= t * (t - 1) - double(pair * (pair + 1));
            for (std::size_t lane = 0; lane < kLanes && period + lane < lookup.periods; ++lane) {
                const double* values = lookup.rows + (period + lane) * lookup.columns + node[lane];
                Vec terms = {};
                for (std::size_t low = 0, high = kStencil / 2; high < kStencil; low += kLanes, high += kLanes) {
                    const Vec to_low = t[lane] - load(kNodes + low), to_high = t[lane] - load(kNodes + high);
                    terms += (load(values + low) * load(lookup.barycentric_weights + low) * to_high +
                              load(values + high) * load(lookup.barycentric_weights + high) * to_low) /
                             (to_low * to_high);
                }
                total += factor[lane] * terms;
            }
        }
    }
    return sum(total);
}

}  // namespace hullfatigue
