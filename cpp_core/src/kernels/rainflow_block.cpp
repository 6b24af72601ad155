#include "rainflow_block.hpp"

#include "kernels/marks.hpp"

namespace hullfatigue {
namespace {

struct GroupPositions {
    double values[kGroup] = {};

    constexpr GroupPositions() {
        for (std::size_t position = 0; position < kGroup; ++position) values[position] = double(position);
    }
};
constexpr GroupPositions kPositions;

// Marks the samples of a group where the direction turns. Reads one sample past the group. `rising` is the direction
// of the last step that was not flat, before the group and then after it.
inline Marks mark_reversals(const double* group, Marks& rising) {
    const Marks up = mark_below(group, group + 1), down = mark_below(group + 1, group);
    // A direction runs on through flat steps as a carry does through an addition: a step up makes it, one down ends it.
    const Marks was_rising = (~down + up + rising) ^ ~down ^ up;
    rising = (up | (~down & was_rising)) >> (kGroup - 1);
    return (up & ~was_rising) | (down & was_rising);
}

inline Vec sum_of_sizes(const double* group) {
    Vec sizes = abs(load(group));
#pragma GCC unroll 32
    for (std::size_t first = kLanes; first < kGroup; first += kLanes) sizes += abs(load(group + first));
    return sizes;
}

// Takes out, all at once, each pair of neighbours that lies within the points on either side of it.
void take_innermost_cycles(PointSpan& reversals, PointSpan& cycle_ends) {
    constexpr Marks kEven = 0x5555555555555555;
    const auto [stresses, indices, count] = reversals;
    const Marks peaks = stresses[0] > stresses[1] ? kEven : ~kEven;
    PointSpan ends = cycle_ends;
    std::size_t kept = 0;
    Marks passed_before = 1, starts_before = 0;
    for (std::size_t first = 0; first < count; first += kGroup) {
        const std::ptrdiff_t left = count - first;
        // A point is passed by the next of its kind: a peak if that is no lower, a valley if that is lower.
        const Marks passed = mark_below(stresses + first + 2, stresses + first) ^ peaks;
        const Marks starts = passed & ~(passed << 1 | passed_before) & first_marks(left - 2);
        const Marks taken = starts | starts << 1 | starts_before, staying = ~taken & first_marks(left);
        passed_before = passed >> (kGroup - 1);
        starts_before = starts >> (kGroup - 1);
        if (indices) {
            copy_marked(indices + first, taken, ends.indices + ends.count);
            copy_marked(indices + first, staying, indices + kept);
        }
        ends.count += copy_marked(stresses + first, taken, ends.stresses + ends.count);
        kept += copy_marked(stresses + first, staying, stresses + kept);
    }
    reversals.count = kept;
    cycle_ends.count = ends.count;
}

}  // namespace

template <>
bool find_reversals<kThisSet>(const double* samples, std::size_t count, double first_index, PointSpan& reversals) {
    PointSpan found = {reversals.stresses, reversals.indices, 0};
    const auto add_sample = [&](std::size_t position) {
        if (found.indices) found.indices[found.count] = first_index + double(position);
        found.stresses[found.count++] = samples[position];
    };
    std::size_t first = 0;
    while (first + 1 < count && samples[first + 1] == samples[first]) ++first;
    add_sample(first);
    Vec sizes = abs(splat(samples[count - 1]));
    if (first + 1 < count) {
        Marks rising = samples[first + 1] > samples[first];
        double last_group[kGroup + 1];
        for (; first + 1 < count; first += kGroup) {
            const double* group = samples + first;
            if (first + kGroup >= count) {
                for (std::size_t i = 0; i <= kGroup; ++i)
                    last_group[i] = samples[first + i < count ? first + i : count - 1];
                group = last_group;
            }
            sizes += sum_of_sizes(group);
            const Marks turns = mark_reversals(group, rising);
            if (found.indices) {
                copy_marked(kPositions.values, turns, found.indices + found.count, first_index + double(first));
            }
            found.count += copy_marked(group, turns, found.stresses + found.count);
        }
        add_sample(count - 1);
    }
    reversals.count = found.count;
    return sum(sizes) <= kLargestStressMpa;
}

template <>
void take_closed_cycles<kThisSet>(PointSpan& reversals, PointSpan& cycle_ends) {
    // A pass costs about a sixteenth of what the stack does for a point, so it must take at least that share.
    constexpr std::size_t kFewestPoints = 16, kLeastShare = 16;
    while (reversals.count >= kFewestPoints) {
        const std::size_t before = reversals.count;
        take_innermost_cycles(reversals, cycle_ends);
        if ((before - reversals.count) * kLeastShare < before) break;
    }
}

template <>
double measure_cycles<kThisSet>(const double* cycle_ends, std::size_t cycles, double* ranges, double* means) {
    // The bits of numbers that are not negative are ordered as they are, and a maximum of integers vectorises.
    std::int64_t largest_bits = 0;
    for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
        const double from = cycle_ends[2 * cycle], to = cycle_ends[2 * cycle + 1], range = __builtin_fabs(to - from);
        ranges[cycle] = range;
        means[cycle] = 0.5 * (from + to);
        std::int64_t bits;
        __builtin_memcpy(&bits, &range, sizeof bits);
        largest_bits = bits > largest_bits ? bits : largest_bits;
    }
    double largest;
    __builtin_memcpy(&largest, &largest_bits, sizeof largest);
    return largest;
}

template <>
void range_damage_kernel<kThisSet>(const SnSegment* segments, std::size_t segment_count, double stress_factor,
                                   const double* ranges, std::size_t count, double* damage) {
    constexpr double kSmallestRange = 1e-300;
    for (std::size_t first = 0; first < count; first += kLanes) {
        const Vec range = load_first(ranges + first, count - first) * stress_factor;
        Vec slope = {}, ln_a = splat(__builtin_inf());
        for (std::size_t index = segment_count; index-- > 0;) {
            const Mask reaches = range >= segments[index].lowest_range_mpa;
            slope = reaches ? splat(segments[index].slope) : slope;
            ln_a = reaches ? splat(segments[index].ln_a) : ln_a;
        }
        const Vec each = exp(slope * log(max(range, splat(kSmallestRange))) - ln_a);
        store_first(damage + first, range < kSmallestRange ? Vec{} : each, count - first);
    }
}

}  // namespace hullfatigue
