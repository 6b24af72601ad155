#include "spectral/range_quadrature.hpp"

#include <algorithm>
#include <cmath>

namespace hullfatigue {
namespace {

// Just above a cut-off, the density of a calm sea falls too steeply for a wider panel.
constexpr double kNarrowestShareOfCutOff = 0.03;

// Up to the kink a cycle is all in tension or all in compression. Above it, it crosses zero.
struct EffectiveRange {
    double kink_mpa, low_factor, high_factor, offset_mpa;

    explicit EffectiveRange(MeanStress mean)
        : kink_mpa(2 * std::abs(mean.mean_mpa)),
          low_factor(mean.mean_mpa < 0 ? mean.compression_factor : 1),
          high_factor((1 + mean.compression_factor) / 2),
          offset_mpa((1 - mean.compression_factor) * mean.mean_mpa) {}

    double range_giving(double effective_mpa) const {
        const double low = effective_mpa / low_factor;
        return low <= kink_mpa ? low : (effective_mpa - offset_mpa) / high_factor;
    }
};

// The S^2 / 8 v past which less than 1e-12 of the damage is left.
double tail_length(const SnCurve& curve) {
    double steepest = 0;
    for (const SnSegment& segment : curve.segments) steepest = std::max(steepest, segment.slope);
    return 32 + 1.3 * steepest;
}

}  // namespace

void RangeQuadrature::prepare(const SnCurve& curve, MeanStress mean, double least_variance, double greatest_variance) {
    const EffectiveRange effective(mean);
    const double cut_off = effective.range_giving(curve.segments.back().lowest_range_mpa);
    const double largest = std::sqrt(cut_off * cut_off + 8 * greatest_variance * tail_length(curve));
    const double narrowest = std::max(std::sqrt(8 * least_variance), kNarrowestShareOfCutOff * cut_off);
    panels_.clear();
    double low = cut_off;
    for (std::size_t index = curve.segments.size(); index-- > 0;) {
        const double knee = index ? effective.range_giving(curve.segments[index - 1].lowest_range_mpa) : largest;
        while (low < std::min(knee, largest)) {
            const bool crosses_zero = low >= effective.kink_mpa;
            const double width = std::max(narrowest, std::min(low, 2 * (low - cut_off)));
            const double high = std::min({low + width, knee, largest, crosses_zero ? largest : effective.kink_mpa});
            panels_.push_back({low, high, crosses_zero ? effective.high_factor : effective.low_factor,
                               crosses_zero ? effective.offset_mpa : 0, &curve.segments[index]});
            low = high;
        }
    }
    squares_.resize(panels_.size() * kPanelPoints);
    weights_.resize(squares_.size());
    HULLFATIGUE_DISPATCH(panel_kernel)(panels_.data(), panels_.size(), squares_.data(), weights_.data());
}

void RangeQuadrature::damage_per_cycle(const double* variances, std::size_t padded_count, bool with_octaves,
                                       double* damage) const {
    HULLFATIGUE_DISPATCH(rayleigh_sums_kernel)
    ({squares_.data(), weights_.data(), squares_.size(), variances, padded_count, with_octaves, damage});
}

}  // namespace hullfatigue
