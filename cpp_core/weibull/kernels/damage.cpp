#include "weibull/damage.hpp"

#include "weibull/kernels/gamma_block.hpp"

namespace hullfatigue {
namespace {

constexpr double kSmallestRange = 1e-300;

// One number for each item of a block.
struct Column {
    alignas(Vec) double values[kBlockSize];

    Vec operator[](std::size_t vector) const { return load(values + vector * kLanes); }
    void set(std::size_t vector, Vec value) { store(values + vector * kLanes, value); }
};

// Weibull distributions of scale q and shape k. Each step is a loop of its own over the block, so that the processor
// overlaps the vectors.
class Block {
  public:
    Block(const WeibullBatch& batch, std::size_t first)
        : count_(batch.count - first < kBlockSize ? batch.count - first : kBlockSize), vectors_(vectors_for(count_)) {
        Column levels;
        read(range_, batch.ranges_mpa + first, false);
        read(shape_, batch.shapes + (batch.one_shape ? 0 : first), batch.one_shape);
        read(levels, batch.levels + (batch.one_level ? 0 : first), batch.one_level);
        for (std::size_t v = 0; v < vectors_; ++v) {
            inverse_shape_.set(v, 1 / shape_[v]);
            ln_scale_.set(v, log(max(range_[v], splat(kSmallestRange))) - levels[v] * inverse_shape_[v]);
            damage_.set(v, Vec{});
        }
    }

    // Adds q^m / a [gamma(1 + m/k, z_top) - gamma(1 + m/k, z_bottom)]. Segments come from the highest stress down.
    void add(const SnSegment& segment, bool is_first) {
        Column order, top, bottom;
        for (std::size_t v = 0; v < vectors_; ++v) {
            order.set(v, 1 + segment.slope * inverse_shape_[v]);
            top.set(v, splat(-1)), bottom.set(v, splat(1));
        }
        if (!is_first) add_below_knee(segment, order, 1, top);
        if (segment.lowest_range_mpa > 0) {
            move_knee(segment.ln_lowest_range);
            add_below_knee(segment, order, -1, bottom);
        }
        for (std::size_t v = 0; v < vectors_; ++v) {
            const Mask spans_peak = (top[v] < 0) & (bottom[v] > 0);
            if (!any(spans_peak)) continue;
            const Vec whole = scaled_gamma(order[v], segment.slope * ln_scale_[v] - segment.ln_a);
            damage_.set(v, damage_[v] + (spans_peak ? whole : Vec{}));
        }
    }

    void write(double* damage_per_cycle) const {
        for (std::size_t v = 0; v < vectors_; ++v) {
            // A range that is NaN or infinite must not pass for one that does no damage.
            const Vec damage = (range_[v] < kSmallestRange ? Vec{} : damage_[v]) + 0 * range_[v];
            store_first(damage_per_cycle + v * kLanes, damage, count_ - v * kLanes);
        }
    }

  private:
    void read(Column& column, const double* from, bool is_one) const {
        for (std::size_t v = 0; v < vectors_; ++v) {
            column.set(v, is_one ? splat(*from) : load_first(from + v * kLanes, count_ - v * kLanes));
        }
    }

    void move_knee(double ln_range) {
        ln_knee_ = ln_range;
        for (std::size_t v = 0; v < vectors_; ++v) {
            // Beyond e^25 nothing exceeds the knee, and a larger z would overflow the continued fraction.
            const Vec ln_z = min(shape_[v] * (ln_range - ln_scale_[v]), splat(25));
            z_.set(v, exp(ln_z));
        }
        for (std::size_t v = 0; v < vectors_; ++v) density_.set(v, z_[v] * exp(-z_[v]));
    }

    // Adds `sign` times the damage that the segment, extended, would take from the ranges below the knee. Where a
    // ratio comes out negative, the damage from all ranges is left out: `add` supplies that once, or not at all, and
    // so avoids cancellation.
    void add_below_knee(const SnSegment& segment, const Column& order, double sign, Column& ratios) {
        signed_gamma_tails(order.values, z_.values, vectors_, ratios.values);
        const Vec inverse_cycles = sign * exp(splat(segment.slope * ln_knee_ - segment.ln_a));
        for (std::size_t v = 0; v < vectors_; ++v) {
            damage_.set(v, damage_[v] + density_[v] * ratios[v] * inverse_cycles);
        }
    }

    std::size_t count_, vectors_;
    Column range_, shape_, inverse_shape_, ln_scale_, damage_;
    double ln_knee_ = 0;  // of the stress range S where the curve last changed
    Column z_;            // (S / q)^k
    Column density_;      // z e^-z
};

}  // namespace

template <>
void weibull_kernel<kThisSet>(const WeibullBatch& batch) {
    for (std::size_t first = 0; first < batch.count; first += kBlockSize) {
        Block block(batch, first);
        for (std::size_t index = 0; index < batch.segment_count; ++index) block.add(batch.segments[index], index == 0);
        block.write(batch.damage_per_cycle + first);
    }
}

}  // namespace hullfatigue
