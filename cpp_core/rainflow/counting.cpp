#include "rainflow/counting.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace hullfatigue {
namespace {

constexpr double kLargestStressMpa = 1e30;
constexpr std::size_t kFewestForKernels = 32;
constexpr std::size_t kOperationsPerSample = 10, kOperationsPerChannel = 5000;

bool is_countable(double stress) { return std::abs(stress) <= kLargestStressMpa; }

// Counts one channel after another, with the same buffers.
class Counter {
  public:
    Counter(const RainflowSettings& settings, const RainflowJob& job, const Execution& execution)
        : settings_(settings),
          job_(job),
          execution_(execution),
          block_points_(std::clamp(job.sample_count, kFewestForKernels, kBlockSamples)),
          reversals_(block_points_, follows_indices()),
          recorder_(settings, block_points_, follows_indices(), execution),
          widened_(job.is_float32 ? block_points_ : 0) {}

    ChannelCount count(std::size_t channel) {
        result_ = {};
        before_gaps_.clear();
        residue_.clear();
        has_gap_ = false;
        recorder_.direct_to(job_.closed, channel, job_.list);
        for (const OpenPoints& piece : job_.earlier) add_open_points(piece, channel);
        for (std::size_t first = 0; first < job_.sample_count && result_.refused_sample < 0; first += kBlockSamples) {
            const std::size_t count = std::min(kBlockSamples, job_.sample_count - first);
            add_block(block_at(channel * job_.sample_count + first, count), count, first);
            recorder_.flush();
            check_residue();
        }
        recorder_.direct_to(job_.open, channel, job_.lists_open ? job_.list : nullptr);
        finish(before_gaps_);
        finish(residue_);
        recorder_.flush();
        if (job_.keeps_open_points) keep_open_points();
        result_.list_end = job_.list ? job_.list->size : 0;
        return std::move(result_);
    }

  private:
    bool follows_indices() const { return job_.keeps_open_points || (job_.list && job_.list->start_indices); }

    const double* block_at(std::size_t position, std::size_t count) {
        if (!job_.is_float32) return static_cast<const double*>(job_.samples) + position;
        std::copy_n(static_cast<const float*>(job_.samples) + position, count, widened_.begin());
        return widened_.data();
    }

    void add_open_points(const OpenPoints& piece, std::size_t channel) {
        for (std::int64_t point = piece.offsets[channel]; point < piece.offsets[channel + 1]; ++point) {
            execution_.throw_if_cancelled();
            if (std::isnan(piece.stresses[point])) {
                add_gap();
            } else {
                add_point({piece.stresses[point], double(piece.first_index + piece.indices[point])});
            }
        }
        check_residue();
    }

    void add_block(const double* samples, std::size_t count, std::size_t first) {
        const double first_index = double(job_.first_index + std::int64_t(first));
        if (add_if_countable(samples, count, first_index)) return;
        for (std::size_t start = 0; start < count;) {
            const std::size_t end = std::find_if_not(samples + start, samples + count, is_countable) - samples;
            add_unbroken(samples + start, end - start, first_index + double(start));
            if (end == count) return;
            if (!settings_.split_at_gaps || !std::isnan(samples[end])) {
                result_.refused_sample = std::int64_t(first + end);
                return;
            }
            ++result_.missing_samples;
            add_gap();
            start = end + 1;
        }
    }

    void add_unbroken(const double* samples, std::size_t count, double first_index) {
        if (count < kFewestForKernels) {
            for (std::size_t i = 0; i < count; ++i) add_point({samples[i], first_index + double(i)});
        } else {
            add_if_countable(samples, count, first_index);
        }
    }

    // Adds all of the samples, or none.
    bool add_if_countable(const double* samples, std::size_t count, double first_index) {
        PointSpan& left = reversals_.span;
        if (!HULLFATIGUE_DISPATCH(find_reversals)(samples, count, first_index, left)) return false;
        PointSpan& cycle_ends = recorder_.room_for(left.count);
        PointSpan with_new_ends = cycle_ends;
        HULLFATIGUE_DISPATCH(take_closed_cycles)(left, with_new_ends);
        // The highest and the lowest sample are among the few points that are left.
        if (!std::all_of(left.stresses, left.stresses + left.count, is_countable)) return false;
        cycle_ends = with_new_ends;
        for (std::size_t i = 0; i < left.count; ++i) add_point({left.stresses[i], left.indices ? left.indices[i] : 0});
        return true;
    }

    void add_point(Point point) {
        residue_.add(point, [&](Point from, Point to) { recorder_.add_cycle(from, to); });
    }

    void add_gap() {
        if (has_gap_) {
            finish(residue_);
        } else {
            std::swap(before_gaps_, residue_);
        }
        has_gap_ = true;
        residue_.clear();
    }

    void finish(const Residue& residue) {
        residue.finish(
            settings_.residue, [&](Point from, Point to) { recorder_.add_cycle(from, to); },
            [&](Point from, Point to) { recorder_.add_half_cycle(from, to); });
    }

    void check_residue() const {
        const std::size_t points = before_gaps_.points().size() + residue_.points().size();
        if (double(points) > job_.max_residue_points) throw ResidueTooLong(points);
    }

    void keep_open_points() {
        std::vector<Point>& kept = result_.open_points = before_gaps_.points();
        if (has_gap_) kept.push_back({std::numeric_limits<double>::quiet_NaN(), 0});
        kept.insert(kept.end(), residue_.points().begin(), residue_.points().end());
    }

    const RainflowSettings& settings_;
    const RainflowJob& job_;
    const Execution& execution_;
    std::size_t block_points_;
    PointBuffer reversals_;
    Recorder recorder_;
    std::vector<double> widened_;
    Residue before_gaps_, residue_;
    bool has_gap_ = false;
    ChannelCount result_;
};

}  // namespace

std::vector<ChannelCount> count_rainflow(const RainflowSettings& settings, const RainflowJob& job,
                                         const Execution& execution) {
    std::vector<ChannelCount> counts(job.channels);
    const auto count_channels = [&](std::size_t begin, std::size_t end) {
        Counter counter(settings, job, execution);
        for (std::size_t channel = begin; channel < end; ++channel) counts[channel] = counter.count(channel);
    };
    if (job.list) {
        // Each channel's cycles start where those of the one before end.
        count_channels(0, job.channels);
    } else {
        const std::size_t operations = kOperationsPerChannel + kOperationsPerSample * job.sample_count;
        execution.for_each_chunk(job.channels, operations, count_channels);
    }
    return counts;
}

void damage_of_ranges(const SnCurve& curve, const double* ranges_mpa, std::size_t count, double* damage,
                      const Execution& execution) {
    constexpr std::size_t kOperationsPerRange = 60;
    execution.for_each_chunk(count, kOperationsPerRange, [&](std::size_t begin, std::size_t end) {
        const auto kernel = HULLFATIGUE_DISPATCH(range_damage_kernel);
        kernel(curve.segments.data(), curve.segments.size(), 1.0, ranges_mpa + begin, end - begin, damage + begin);
    });
}

}  // namespace hullfatigue
