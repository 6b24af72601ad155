// What is kept of the cycles that counting finds: sums, histograms and, on request, each of them.
#pragma once

#include <cstdint>
#include <vector>

#include "rainflow/block.hpp"
#include "rainflow/residue.hpp"
#include "shared/buffer.hpp"
#include "shared/execution.hpp"

namespace hullfatigue {

struct RainflowSettings {
    ResidueRule residue = ResidueRule::half_cycles;
    double gate_mpa = 0;  // smaller ranges are not counted
    bool split_at_gaps = false;
    std::vector<double> range_edges_mpa;      // rising; none, or at least two
    std::vector<double> mean_edges_mpa;       // likewise, and only with range edges
    std::vector<SnCurve> curves;              // none where no damage is wanted
    std::vector<std::int64_t> curve_indices;  // by channel, with curves
    std::vector<double> stress_factors;       // by channel, with curves

    std::size_t range_bins() const { return range_edges_mpa.empty() ? 0 : range_edges_mpa.size() - 1; }
    std::size_t mean_bins() const { return mean_edges_mpa.empty() ? 0 : mean_edges_mpa.size() - 1; }
};

// Arrays that are added to. The first axis of each is the channel.
struct Tally {
    double* cycles;
    double* largest_range_mpa;
    std::int64_t* damage_digits;  // [channel, kSumDigits]
    double* histogram;            // [channel, range bin]
    double* matrix;               // [channel, range bin, mean bin]
};

// Columns with room for every cycle. The indices may be null.
struct CycleList {
    double* ranges_mpa;
    double* means_mpa;
    double* counts;
    std::int64_t* start_indices;
    std::int64_t* end_indices;
    std::size_t size = 0;
};

// Room for the points of one block.
class PointBuffer {
  public:
    PointBuffer(std::size_t capacity, bool with_indices);

    PointSpan span;

  private:
    Buffer storage_;
};

// Gathers cycles, and works them off a block at a time.
class Recorder {
  public:
    Recorder(const RainflowSettings& settings, std::size_t block_points, bool with_indices, const Execution& execution);

    // Where the cycles go from now on. `list` may be null.
    void direct_to(const Tally& tally, std::size_t channel, CycleList* list);

    void add_cycle(Point from, Point to) { add(cycles_.span, from, to); }
    void add_half_cycle(Point from, Point to) { add(half_cycles_.span, from, to); }
    // For a kernel to add the ends of closed cycles to, `points` of them at most.
    PointSpan& room_for(std::size_t points);
    void flush();

  private:
    void add(PointSpan& ends, Point from, Point to) {
        if (ends.count + 2 > capacity_) flush();
        for (const Point& point : {from, to}) {
            if (ends.indices) ends.indices[ends.count] = point.index;
            ends.stresses[ends.count++] = point.stress;
        }
    }

    void record(PointSpan& ends, double weight);
    void add_to_list(const PointSpan& ends);
    void add_to_bins(const double* ranges, const double* means, std::size_t count, double weight);

    const RainflowSettings& settings_;
    const Execution& execution_;
    std::size_t capacity_;
    PointBuffer cycles_, half_cycles_;
    Buffer ranges_, means_, damage_;
    Tally tally_ = {};
    std::size_t channel_ = 0;
    CycleList* list_ = nullptr;
};

}  // namespace hullfatigue
