// An S-N curve of any number of slopes.
#pragma once

#include <cmath>
#include <vector>

namespace hullfatigue {

// ln N = ln_a - slope ln S, from lowest_range_mpa up to where the segment before begins.
struct SnSegment {
    double slope;
    double ln_a;
    double lowest_range_mpa;
    double ln_lowest_range;
};

// Segments run from the highest stress down. Ranges below the last one do no damage.
struct SnCurve {
    std::vector<SnSegment> segments;

    void add_segment(double slope, double log10_a, double lowest_range_mpa) {
        segments.push_back({slope, log10_a * std::log(10.0), lowest_range_mpa, std::log(lowest_range_mpa)});
    }
};

}  // namespace hullfatigue
