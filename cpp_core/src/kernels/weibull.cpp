#include "weibull.hpp"

#include "kernels/gamma.hpp"

namespace hullfatigue {
namespace {

// A stress range S where the curve changes, as the Weibull distribution of scale q and shape k sees it.
struct Knee {
    double ln_range;
    Vec z;           // (S / q)^k
    Vec ln_density;  // ln(z e^-z)
};

Knee knee_at(double ln_range, Vec ln_scale, Vec shape) {
    // Beyond e^25 nothing exceeds the knee, and a larger z would overflow the continued fraction.
    const Vec ln_z = min(shape * (ln_range - ln_scale), splat(25));
    const Vec z = exp(ln_z);
    return {ln_range, z, ln_z - z};
}

// The damage that a segment, extended, would take from the ranges below a knee. Where `is_lower` is false, the
// damage from all ranges is left out of it: the caller adds that once, or not at all, and avoids cancellation.
struct DamageBelow {
    Mask is_lower;
    Vec damage;
};

DamageBelow damage_below(const Knee& knee, const SnSegment& segment, Vec order) {
    const GammaTail tail = gamma_tail(order, knee.z);
    const Vec damage = exp(knee.ln_density + (segment.slope * knee.ln_range - segment.ln_a)) * tail.ratio;
    return {tail.is_lower, tail.is_lower ? damage : -damage};
}

// The sum over segments of q^m / a [gamma(1 + m/k, z_top) - gamma(1 + m/k, z_bottom)].
Vec damage_per_cycle(const WeibullBatch& batch, Vec scale, Vec shape) {
    constexpr double kSmallestScale = 1e-300;
    const Vec ln_scale = log(max(scale, splat(kSmallestScale)));
    const Vec inverse_shape = 1 / shape;
    Vec damage = {};
    Knee knee = {};
    for (std::size_t index = 0; index < batch.segment_count; ++index) {
        const SnSegment& segment = batch.segments[index];
        const Vec order = 1 + segment.slope * inverse_shape;
        DamageBelow top = {Mask{}, Vec{}}, bottom = {~Mask{}, Vec{}};
        if (index > 0) top = damage_below(knee, segment, order);
        if (segment.lowest_range_mpa > 0) {
            knee = knee_at(segment.ln_lowest_range, ln_scale, shape);
            bottom = damage_below(knee, segment, order);
        }
        Vec share = top.damage - bottom.damage;
        const Mask spans_peak = bottom.is_lower & ~top.is_lower;
        if (any(spans_peak)) {
            share += spans_peak ? scaled_gamma(order, segment.slope * ln_scale - segment.ln_a) : Vec{};
        }
        damage += share;
    }
    return scale < kSmallestScale ? Vec{} : damage;
}

}  // namespace

template <>
void weibull_kernel<kThisSet>(const WeibullBatch& batch) {
    for (std::size_t first = 0; first < batch.count; first += kLanes) {
        const std::size_t left = batch.count - first;
        const Vec shape = batch.one_shape ? splat(batch.shapes[0]) : load_first(batch.shapes + first, left);
        const Vec damage = damage_per_cycle(batch, load_first(batch.scales_mpa + first, left), shape);
        store_first(batch.damage_per_cycle + first, damage, left);
    }
}

}  // namespace hullfatigue
