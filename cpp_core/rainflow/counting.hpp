// Rainflow counting (ASTM E1049) of several channels: whole, in pieces, or by merging pieces that were counted apart.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "rainflow/recorder.hpp"

namespace hullfatigue {

// What a counted piece leaves open. A channel's points are its residue or, if the piece had gaps, the residue before
// the first gap, a NaN, and the residue after the last: either may yet meet a neighbouring piece.
struct OpenPoints {
    const double* stresses;
    const std::int64_t* indices;
    const std::int64_t* offsets;  // where each channel's points start, and where the last one's end
    std::int64_t first_index;     // of the piece in the whole history
};

struct RainflowJob {
    std::size_t channels = 0;
    std::vector<OpenPoints> earlier;  // consecutive pieces that come before the samples
    const void* samples = nullptr;    // [channel, sample]
    bool is_float32 = false;
    std::size_t sample_count = 0;
    std::int64_t first_index = 0;
    Tally closed = {};          // gets the cycles that no other piece can change
    Tally open = {};            // gets those of the open points, as if the history ended here
    CycleList* list = nullptr;  // room for one cycle a sample and earlier point
    bool lists_open = true;
    bool keeps_open_points = false;
    double max_residue_points = 1e300;  // in one channel
};

struct ChannelCount {
    std::vector<Point> open_points;
    std::size_t list_end = 0;
    std::int64_t missing_samples = 0;
    std::int64_t refused_sample = -1;  // the first that cannot be counted; the channel's results are then useless
};

struct ResidueTooLong : std::runtime_error {
    explicit ResidueTooLong(std::size_t points) : std::runtime_error(std::to_string(points)) {}
};

std::vector<ChannelCount> count_rainflow(const RainflowSettings& settings, const RainflowJob& job,
                                         const Execution& execution);

// 1 / N of each range, as counting has it.
void damage_of_ranges(const SnCurve& curve, const double* ranges_mpa, std::size_t count, double* damage,
                      const Execution& execution);

}  // namespace hullfatigue
