#include "rainflow_block.hpp"

#include "buffer.hpp"
#include "kernels/marks.hpp"

namespace hullfatigue {
namespace {

// Comparing, deciding and copying are loops of their own over a strip. In one loop, each group would be a chain of
// dependent instructions too long for the processor to overlap with the next.
constexpr std::size_t kStripGroups = 16, kStrip = kStripGroups * kGroup;

constexpr std::size_t kFewTurns = 8;  // in a group

struct GroupPositions {
    double values[kGroup] = {};

    constexpr GroupPositions() {
        for (std::size_t position = 0; position < kGroup; ++position) values[position] = double(position);
    }
};
constexpr GroupPositions kPositions;

inline std::size_t copy_strip(const double* strip, const Marks* marks, std::size_t groups, double* to) {
    double* end = to;
    for (std::size_t group = 0; group < groups; ++group) end = copy_marked(strip + group * kGroup, marks[group], end);
    return end - to;
}

// The processor's own prefetcher falls behind, since reading stops while a strip is copied.
inline void prefetch_for_next_strip(const double* group) {
    const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(group) + kStrip * sizeof(double);
    for (std::size_t line = 0; line < kGroup * sizeof(double); line += 64)
        __builtin_prefetch(reinterpret_cast<const void*>(address + line));
}

struct ReversalSearch {
    PointSpan found;
    Marks rising;  // the direction of the last step that was not flat
    Marks unordered = 0;

    // Reads kWidestVector samples past the groups.
    void search(const double* samples, std::size_t groups, double first_index) {
        Marks ups[kStripGroups], downs[kStripGroups], turns[kStripGroups];
        for (std::size_t group = 0; group < groups; ++group) {
            prefetch_for_next_strip(samples + group * kGroup);
            mark_changes<1>(samples + group * kGroup, downs + group, ups + group);
        }
        std::size_t count = 0;
        for (std::size_t group = 0; group < groups; ++group) {
            const Marks up = ups[group], down = downs[group];
            // A direction runs on through flat steps as a carry does through the addition of up and ~down.
            const Marks was_rising = (up - down - 1 + rising) ^ ~(up ^ down);
            turns[group] = (up ^ was_rising) & (up | down);
            rising = (was_rising ^ turns[group]) >> (kGroup - 1);
            count += __builtin_popcountll(turns[group]);
            unordered |= up & down;
        }
        double* to = found.stresses + found.count;
        if (count <= kFewTurns * groups) {
            for (std::size_t group = 0; group < groups; ++group)
                to = copy_few_marked(samples + group * kGroup, turns[group], to);
        } else {
            copy_strip(samples, turns, groups, to);
        }
        if (found.indices) {
            to = found.indices + found.count;
            for (std::size_t group = 0; group < groups; ++group)
                to = copy_marked(kPositions.values, turns[group], to, first_index + double(group * kGroup));
        }
        found.count += count;
    }

    void add(double stress, double index) {
        if (found.indices) found.indices[found.count] = index;
        found.stresses[found.count++] = stress;
    }
};

// Takes out, all at once, each pair of neighbours that lies within the points on either side of it.
void take_innermost_cycles(PointSpan& reversals, PointSpan& ends) {
    constexpr Marks kEven = 0x5555555555555555;
    const auto [stresses, indices, count] = reversals;
    const Marks peaks = stresses[0] > stresses[1] ? kEven : ~kEven;
    std::size_t kept = 0;
    Marks passed_before = 1, starts_before = 0;
    for (std::size_t first = 0; first < count; first += kStrip) {
        const std::size_t groups = count - first >= kStrip ? kStripGroups : (count - first + kGroup - 1) / kGroup;
        Marks next_is_lower[kStripGroups], taken[kStripGroups], staying[kStripGroups];
        for (std::size_t group = 0; group < groups; ++group) {
            mark_changes<2>(stresses + first + group * kGroup, next_is_lower + group);
        }
        for (std::size_t group = 0; group < groups; ++group) {
            const std::ptrdiff_t left = count - first - group * kGroup;
            // A point is passed by the next of its kind: a peak if that is no lower, a valley if that is lower.
            const Marks passed = next_is_lower[group] ^ peaks;
            const Marks starts = passed & (passed ^ (passed << 1 | passed_before)) & first_marks(left - 2);
            taken[group] = starts | starts << 1 | starts_before;
            staying[group] = taken[group] ^ first_marks(left);
            passed_before = passed >> (kGroup - 1);
            starts_before = starts >> (kGroup - 1);
        }
        if (indices) {
            copy_strip(indices + first, taken, groups, ends.indices + ends.count);
            copy_strip(indices + first, staying, groups, indices + kept);
        }
        ends.count += copy_strip(stresses + first, taken, groups, ends.stresses + ends.count);
        kept += copy_strip(stresses + first, staying, groups, stresses + kept);
    }
    reversals.count = kept;
}

}  // namespace

template <>
bool find_reversals<kThisSet>(const double* samples, std::size_t count, double first_index, PointSpan& reversals) {
    const std::size_t last = count - 1;
    std::size_t first = 0;
    while (first < last && samples[first + 1] == samples[first]) ++first;
    ReversalSearch search{{reversals.stresses, reversals.indices, 0},
                          first < last && samples[first + 1] > samples[first]};
    if (first < last) search.add(samples[first], first_index + double(first));
    while (first < last) {
        const std::size_t left = count - first;
        std::size_t groups = 1;
        if (left >= kGroup + kWidestVector) {
            groups = left >= kStrip + kWidestVector ? kStripGroups : (left - kWidestVector) / kGroup;
            search.search(samples + first, groups, first_index + double(first));
        } else {
            double filled_up[kGroup + kWidestVector];
            for (double& sample : filled_up) sample = samples[last];
            __builtin_memcpy(filled_up, samples + first, left * sizeof(double));
            search.search(filled_up, groups, first_index + double(first));
        }
        first += groups * kGroup;
    }
    search.add(samples[last], first_index + double(last));
    reversals.count = search.found.count;
    return !search.unordered;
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
