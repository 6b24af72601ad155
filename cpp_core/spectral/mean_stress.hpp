// Spectral damage where each detail has a mean stress of its own, so that no table can be shared between details.
//
// A detail's damage per cycle is a smooth function of the variance. It is integrated at nodes evenly spaced in log
// variance. A wave height only shifts that function along the nodes, so the sum over Hs is a few fixed weights, and
// each main heading and period is then one interpolation. Where differences of the nodes show too large an error,
// closer nodes are tried, and then the direct sum.
#pragma once

#include <cstdint>
#include <vector>

#include "spectral/damage.hpp"
#include "spectral/range_quadrature.hpp"

namespace hullfatigue {

// Interpolation is between the middle two of these many nodes.
constexpr std::size_t kStencil = 16;

// filtered[i] is the sum of taps[j] * values[i + j].
template <InstructionSet>
void filter_kernel(const double* values, const double* taps, std::size_t tap_count, std::size_t padded_count,
                   double* filtered);

struct CellSpan {
    double greatest_m0;
    double octaves;  // from there down to the least
    double cycle_rate;
};

// Each cell's cycles per second, and how many octaves its m0 is below the greatest.
template <InstructionSet>
CellSpan place_cells_kernel(const Cells& cells, double* cycle_rates, double* octaves);

struct CellLookup {
    const double* cycle_rates;  // [main heading, padded period]
    const double* octaves;
    std::size_t headings, periods;
    double most_octaves, nodes_per_octave;
    const double* rows;  // [period, column]: damage per cycle, from half a stencil above the greatest m0 downwards
    std::size_t columns;
    const double* barycentric_weights;
};

template <InstructionSet>
double cell_sum_kernel(const CellLookup& lookup);

struct MeanStressJob {
    const double* hs_m;
    const double* probabilities;  // [height, period]
    std::size_t heights;
    std::vector<const SnCurve*> curves;
    const std::int64_t* curve_indices;  // null when there is one curve
    const double* stress_factors;
    const double* means_mpa;  // these have their factors already
    const double* compression_factors;
    double* damage_rates;  // per second
    double* by_sea_state;  // [detail, height, period], zeroed; or null
    double* by_heading;    // [detail, main heading], zeroed; null with the one above
};

// The plan's first two moments must be m0 and m2. With a breakdown, the damage is the direct sum.
std::vector<Finding> mean_stress_damage(const MomentPlan& plan, const RaoBatch& raos, const MeanStressJob& job,
                                        const Execution& execution);

}  // namespace hullfatigue
