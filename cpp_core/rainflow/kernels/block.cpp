#include "rainflow/block.hpp"

#include "rainflow/kernels/marks.hpp"
#include "shared/buffer.hpp"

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

// The address may lie past the end of the array.
inline void prefetch(const double* position, std::size_t ahead) {
    __builtin_prefetch(
        reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(position) + ahead * sizeof(double)));
}

struct Pairs {
    Vec first, second;
};

// Lanes past `count` are 0.
inline Pairs load_pairs(const double* from, std::size_t count) {
    Pairs pairs = {};
    if (count >= kLanes) {
        const Vec low = load(from), high = load(from + kLanes);
#if defined(__AVX512F__)
        const __m512i even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
        return {_mm512_permutex2var_pd(low, even, high), _mm512_permutex2var_pd(low, even + 1, high)};
#elif defined(__AVX2__)
        return {Vec{low[0], low[2], high[0], high[2]}, Vec{low[1], low[3], high[1], high[3]}};
#else
        return {Vec{low[0], high[0]}, Vec{low[1], high[1]}};
#endif
    }
    for (std::size_t lane = 0; lane < count; ++lane)
        pairs.first[lane] = from[2 * lane], pairs.second[lane] = from[2 * lane + 1];
    return pairs;
}

struct ReversalSearch {
    PointSpan found;
    Marks rising;  // the direction of the last step that was not flat
    Marks unordered = 0;

    // Reads kWidestVector samples past the groups.
    void search(const double* samples, std::size_t groups, double first_index) {
        Marks ups[kStripGroups], downs[kStripGroups], turns[kStripGroups];
        for (std::size_t group = 0; group < groups; ++group) {
            // The processor's own prefetcher falls behind, since reading stops while a strip is copied.
            for (std::size_t line = 0; line < kGroup; line += kWidestVector)
                prefetch(samples + group * kGroup + line, kStrip);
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
        const bool are_few = count <= kFewTurns * groups;
        for (std::size_t group = 0; group < groups; ++group) {
            const double* from = samples + group * kGroup;
            to = are_few ? copy_few_marked(from, turns[group], to) : copy_marked(from, turns[group], to);
        }
        if (found.indices) {
            to = found.indices + found.count;
            for (std::size_t group = 0; group < groups; ++group) {
                to = copy_marked(kPositions.values, turns[group], to, first_index + double(group * kGroup));
            }
        }
        found.count += count;
    }

    void add(double stress, double index) {
        if (found.indices) found.indices[found.count] = index;
        found.stresses[found.count++] = stress;
    }
};

struct Dealt {
    std::size_t ends, kept;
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
        const auto deal = [&](double* points, double* end_points) {
            double *to_ends = end_points + ends.count, *to_kept = points + kept;
            for (std::size_t group = 0; group < groups; ++group) {
                deal_marked(points + first + group * kGroup, taken[group], to_ends, staying[group], to_kept);
            }
            return Dealt{std::size_t(to_ends - end_points), std::size_t(to_kept - points)};
        };
        if (indices) deal(indices, ends.indices);
        const Dealt dealt = deal(stresses, ends.stresses);
        ends.count = dealt.ends;
        kept = dealt.kept;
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
    // A pass costs about an eighth of what the stack does for a point, so it must take at least that share.
    constexpr std::size_t kFewestPoints = 32, kLeastShare = 8;
    while (reversals.count >= kFewestPoints) {
        const std::size_t before = reversals.count;
        take_innermost_cycles(reversals, cycle_ends);
        if ((before - reversals.count) * kLeastShare < before) break;
    }
}

template <>
double measure_cycles<kThisSet>(const double* cycle_ends, std::size_t cycles, double count,
                                const CycleColumns& columns) {
    const auto [ranges, means, counts] = columns;
    Vec largest = {};
    for (std::size_t first = 0; first < cycles; first += kLanes) {
        const std::size_t left = cycles - first;
        const auto [from, to] = load_pairs(cycle_ends + 2 * first, left);
        const Vec range = abs(to - from);
        prefetch(ranges + first, kStrip / 2);
        prefetch(means + first, kStrip / 2);
        prefetch(counts + first, kStrip / 2);
        store_first(ranges + first, range, left);
        store_first(means + first, 0.5 * (from + to), left);
        store_first(counts + first, splat(count), left);
        largest = max(largest, range);
    }
    double result = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) result = largest[lane] > result ? largest[lane] : result;
    return result;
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
