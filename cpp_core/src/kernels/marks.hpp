// Groups of 64 numbers, with one bit for each: comparing and selecting them without a branch.
#pragma once

#include "kernels/simd.hpp"

namespace hullfatigue {
namespace {

using Marks = std::uint64_t;
constexpr std::size_t kGroup = 64;

inline Marks first_marks(std::ptrdiff_t count) {
    return count <= 0 ? 0 : count >= std::ptrdiff_t(kGroup) ? ~Marks{} : (Marks{1} << count) - 1;
}

inline Marks lanes_below(Vec a, Vec b) {
#if defined(__AVX512F__)
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
#elif defined(__AVX2__)
    return _mm256_movemask_pd(__m256d(a < b));
#elif defined(__SSE2__)
    return __builtin_ia32_movmskpd(Vec(a < b));
#else
    const Mask below = a < b;
    return (below[0] & 1) | (below[1] & 2);
#endif
}

// Bit i tells whether a[i] < b[i].
inline Marks mark_below(const double* a, const double* b) {
    Marks marks = 0;
#pragma GCC unroll 32
    for (std::size_t first = 0; first < kGroup; first += kLanes) {
        marks |= lanes_below(load(a + first), load(b + first)) << first;
    }
    return marks;
}

#if defined(__AVX512F__)
inline Vec marked_lanes_first(Vec vector, Marks marks) {
    // The merging form: the zeroing one waits for its target register on some processors.
    return _mm512_mask_compress_pd(vector, __mmask8(marks), vector);
}
#elif defined(__AVX2__)
struct LaneOrders {
    alignas(32) std::int32_t halves[16][8] = {};

    constexpr LaneOrders() {
        for (int marks = 0; marks < 16; ++marks) {
            for (int lane = 0, next = 0; lane < 4; ++lane) {
                if (!(marks >> lane & 1)) continue;
                halves[marks][next++] = 2 * lane;
                halves[marks][next++] = 2 * lane + 1;
            }
        }
    }
};

inline Vec marked_lanes_first(Vec vector, Marks marks) {
    static constexpr LaneOrders kOrders;
    const __m256i order = _mm256_load_si256(reinterpret_cast<const __m256i*>(kOrders.halves[marks]));
    return Vec(_mm256_permutevar8x32_ps(__m256(vector), order));
}
#endif

// Writes the marked numbers of a group, plus `offset`, and returns how many. It may spoil a vector's length after
// them. `to` may lie before `group` in the same array. The default offset, unlike 0.0, costs no addition.
inline std::size_t copy_marked(const double* group, Marks marks, double* to, double offset = -0.0) {
    std::size_t count = 0;
#if defined(__AVX2__)
#pragma GCC unroll 16
    for (std::size_t first = 0; first < kGroup; first += kLanes) {
        const Marks lanes = marks >> first & first_marks(kLanes);
        store(to + count, marked_lanes_first(load(group + first) + offset, lanes));
        count += __builtin_popcountll(lanes);
    }
#else
    for (; marks; marks &= marks - 1) to[count++] = group[__builtin_ctzll(marks)] + offset;
#endif
    return count;
}

}  // namespace
}  // namespace hullfatigue
