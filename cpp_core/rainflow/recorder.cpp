#include "rainflow/recorder.hpp"

#include <algorithm>
#include <cmath>

#include "rainflow/exact_sum.hpp"

namespace hullfatigue {
namespace {

void drop_below_gate(PointSpan& ends, double gate_mpa) {
    std::size_t kept = 0;
    for (std::size_t first = 0; first < ends.count; first += 2) {
        const double from = ends.stresses[first], to = ends.stresses[first + 1];
        ends.stresses[kept] = from;
        ends.stresses[kept + 1] = to;
        if (ends.indices) {
            ends.indices[kept] = ends.indices[first];
            ends.indices[kept + 1] = ends.indices[first + 1];
        }
        kept += 2 * std::size_t(std::abs(to - from) >= gate_mpa);
    }
    ends.count = kept;
}

bool is_within(const std::vector<double>& edges, double value) {
    return edges.front() <= value && value <= edges.back();
}

// A bin holds its lower edge, and the last its upper edge too. Unlike std::upper_bound, this has no branch to miss.
std::size_t bin_of(const std::vector<double>& edges, double value) {
    std::size_t bin = 0;
    for (std::size_t left = edges.size() - 1; left > 1; left -= left / 2) {
        bin += std::size_t(edges[bin + left / 2] <= value) * (left / 2);
    }
    return bin;
}

}  // namespace

PointBuffer::PointBuffer(std::size_t capacity, bool with_indices) {
    const std::size_t length = padded(capacity + kBlockSlack);
    storage_.resize(with_indices ? 2 * length : length);
    span = {storage_.data(), with_indices ? storage_.data() + length : nullptr, 0};
}

Recorder::Recorder(const RainflowSettings& settings, std::size_t block_points, bool with_indices,
                   const Execution& execution)
    : settings_(settings),
      execution_(execution),
      capacity_(block_points),
      cycles_(capacity_, with_indices),
      half_cycles_(capacity_, with_indices),
      ranges_(capacity_ / 2),
      means_(capacity_ / 2),
      damage_(padded(capacity_ / 2)) {}

void Recorder::direct_to(const Tally& tally, std::size_t channel, CycleList* list) {
    flush();
    tally_ = tally;
    channel_ = channel;
    list_ = list;
}

PointSpan& Recorder::room_for(std::size_t points) {
    if (cycles_.span.count + points > capacity_) flush();
    return cycles_.span;
}

void Recorder::flush() {
    execution_.throw_if_cancelled();
    if (cycles_.span.count) record(cycles_.span, 1.0);
    if (half_cycles_.span.count) record(half_cycles_.span, 0.5);
}

void Recorder::record(PointSpan& ends, double weight) {
    if (settings_.gate_mpa > 0) drop_below_gate(ends, settings_.gate_mpa);
    const std::size_t count = ends.count / 2;
    double* ranges = list_ ? list_->ranges_mpa + list_->size : ranges_.data();
    double* means = list_ ? list_->means_mpa + list_->size : means_.data();
    double* counts = list_ ? list_->counts + list_->size : damage_.data();  // where nothing reads them
    const double largest = HULLFATIGUE_DISPATCH(measure_cycles)(ends.stresses, count, weight, {ranges, means, counts});
    tally_.largest_range_mpa[channel_] = std::max(tally_.largest_range_mpa[channel_], largest);
    tally_.cycles[channel_] += weight * double(count);
    if (!settings_.curves.empty()) {
        const auto& segments = settings_.curves[settings_.curve_indices[channel_]].segments;
        const auto kernel = HULLFATIGUE_DISPATCH(range_damage_kernel);
        kernel(segments.data(), segments.size(), settings_.stress_factors[channel_], ranges, count, damage_.data());
        add_exactly(damage_.data(), count, weight, tally_.damage_digits + channel_ * kSumDigits);
    }
    if (settings_.range_bins()) add_to_bins(ranges, means, count, weight);
    if (list_) add_to_list(ends);
    ends.count = 0;
}

void Recorder::add_to_list(const PointSpan& ends) {
    const std::size_t count = ends.count / 2, first = list_->size;
    if (list_->start_indices) {
        for (std::size_t cycle = 0; cycle < count; ++cycle) {
            list_->start_indices[first + cycle] = std::int64_t(ends.indices[2 * cycle]);
            list_->end_indices[first + cycle] = std::int64_t(ends.indices[2 * cycle + 1]);
        }
    }
    list_->size += count;
}

void Recorder::add_to_bins(const double* ranges, const double* means, std::size_t count, double weight) {
    const std::size_t first_row = channel_ * settings_.range_bins(), mean_bins = settings_.mean_bins();
    for (std::size_t cycle = 0; cycle < count; ++cycle) {
        if (!is_within(settings_.range_edges_mpa, ranges[cycle])) continue;
        const std::size_t row = first_row + bin_of(settings_.range_edges_mpa, ranges[cycle]);
        tally_.histogram[row] += weight;
        if (mean_bins && is_within(settings_.mean_edges_mpa, means[cycle])) {
            tally_.matrix[row * mean_bins + bin_of(settings_.mean_edges_mpa, means[cycle])] += weight;
        }
    }
}

}  // namespace hullfatigue
