// The damage of Rayleigh-distributed ranges about a mean stress, as one quadrature rule for many variances.
#pragma once

#include <cstddef>
#include <vector>

#include "shared/dispatch.hpp"
#include "shared/sn_curve.hpp"

namespace hullfatigue {

// The part of a cycle that is in compression counts by a factor, so the effective range is piecewise linear.
struct MeanStress {
    double mean_mpa;
    double compression_factor;  // above 0, up to 1
};

constexpr std::size_t kPanelPoints = 16;

// Ranges from low to high, whose effective range, factor * S + offset, is on one segment of the curve.
struct Panel {
    double low_mpa, high_mpa, factor, offset_mpa;
    const SnSegment* segment;
};

// The damage per cycle at the variance v is the sum of weight * exp(-square / v) / v.
template <InstructionSet>
void panel_kernel(const Panel* panels, std::size_t count, double* squares, double* weights);

// Halving a variance squares each exponential. This many octaves share one, at the cost of as many bits.
constexpr std::size_t kSharedOctaves = 12;

struct RayleighSums {
    const double* squares;  // rising
    const double* weights;
    std::size_t points;
    const double* variances;
    std::size_t padded_count;
    bool with_octaves;
    double* damage_per_cycle;  // [variance], or [shared octave, variance] with each row at half the variance before
};

template <InstructionSet>
void rayleigh_sums_kernel(const RayleighSums& sums);

class RangeQuadrature {
  public:
    // Good to about 1e-10 between the two variances. Panels end at the kink of the effective range and at each knee.
    void prepare(const SnCurve& curve, MeanStress mean, double least_variance, double greatest_variance);

    void damage_per_cycle(const double* variances, std::size_t padded_count, bool with_octaves, double* damage) const;

  private:
    std::vector<Panel> panels_;
    std::vector<double> squares_, weights_;
};

}  // namespace hullfatigue
