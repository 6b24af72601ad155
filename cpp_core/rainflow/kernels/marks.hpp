// Groups of 64 numbers, with one bit for each: comparing and selecting them without a branch.
#pragma once

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

using Marks = std::uint64_t;
constexpr std::size_t kGroup = 64;

inline Marks first_marks(std::ptrdiff_t count) {
    return count <= 0 ? 0 : count >= std::ptrdiff_t(kGroup) ? ~Marks{} : (Marks{1} << count) - 1;
}

// A bit for each lane where a < b, or either is NaN.
inline unsigned lanes_below(Vec a, Vec b) {
#if defined(__AVX512F__)
    return _mm512_cmp_pd_mask(a, b, _CMP_NGE_UQ);
#elif defined(__AVX2__)
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_NGE_UQ));
#elif defined(__SSE2__)
    return __builtin_ia32_movmskpd(__builtin_ia32_cmpngepd(a, b));
#else
    const Mask below = ~(a >= b);
    return (below[0] & 1) | (below[1] & 2);
#endif
}

// The vector that starts `Step` numbers on. It may read a whole vector further.
template <int Step>
inline Vec load_ahead(const double* from) {
#if defined(__AVX512F__)
    // A load that straddles two cache lines costs two, while these loads are shared with the neighbours.
    return Vec(_mm512_maskz_alignr_epi64(0xff, __m512i(load(from + kLanes)), __m512i(load(from)), Step));
#else
    return load(from + Step);
#endif
}

// Marks the numbers of a group that are followed, `Step` places on, by a lower one; and if asked, by a higher one.
// A NaN on either side makes both marks.
template <int Step>
inline void mark_changes(const double* __restrict group, Marks* falls, Marks* rises = nullptr) {
    // Storing a byte at a time is quicker than shifting them together, which `volatile` keeps the compiler from doing.
    using Byte = volatile unsigned char;
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
#pragma GCC unroll 8
    for (std::size_t byte = 0; byte < sizeof(Marks); ++byte) {
        unsigned lower = 0, higher = 0;
        for (std::size_t lane = 0; lane < 8; lane += kLanes) {
            const Vec here = load(group + 8 * byte + lane), ahead = load_ahead<Step>(group + 8 * byte + lane);
            lower |= lanes_below(ahead, here) << lane;
            higher |= lanes_below(here, ahead) << lane;
        }
        reinterpret_cast<Byte*>(falls)[byte] = lower;
        if (rises) reinterpret_cast<Byte*>(rises)[byte] = higher;
    }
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

// The copies below write the marked numbers of a group, and return the end of what they wrote. They may spoil eight
// numbers after it.

// Takes eight marks at a time, whether they are there or not, so that its loop is predictable.
inline double* copy_few_marked(const double* group, Marks marks, double* to) {
    constexpr Marks kLast = Marks{1} << (kGroup - 1);
    double* end = to + __builtin_popcountll(marks);
    do {
#pragma GCC unroll 8
        for (int turn = 0; turn < 8; ++turn, marks &= marks - 1) *to++ = group[__builtin_ctzll(marks | kLast)];
    } while (marks);
    return end;
}

#if defined(__AVX2__)
// Of the vector that starts at `first` in its group. Reading one byte of the marks is quicker than shifting them.
inline double* copy_marked_lanes(Vec vector, const Marks& marks, std::size_t first, double* to) {
    const Marks lanes = reinterpret_cast<const unsigned char*>(&marks)[first / 8] >> first % 8 & first_marks(kLanes);
    store(to, marked_lanes_first(vector, lanes));
    return to + __builtin_popcountll(lanes);
}
#endif

// The default offset, unlike 0.0, costs no addition.
inline double* copy_marked(const double* group, const Marks& marks, double* to, double offset = -0.0) {
#if defined(__AVX2__)
#pragma GCC unroll 16
    for (std::size_t first = 0; first < kGroup; first += kLanes)
        to = copy_marked_lanes(load(group + first) + offset, marks, first, to);
#else
    for (Marks left = marks; left; left &= left - 1) *to++ = group[__builtin_ctzll(left)] + offset;
#endif
    return to;
}

// Two copies in one reading, which move `to` and `other_to` on. `other_to` may lie before `group` in the same array.
inline void deal_marked(const double* group, const Marks& marks, double*& to, const Marks& others, double*& other_to) {
#if defined(__AVX2__)
#pragma GCC unroll 16
    for (std::size_t first = 0; first < kGroup; first += kLanes) {
        const Vec vector = load(group + first);
        to = copy_marked_lanes(vector, marks, first, to);
        other_to = copy_marked_lanes(vector, others, first, other_to);
    }
#else
    to = copy_marked(group, marks, to);
    other_to = copy_marked(group, others, other_to);
#endif
}

}  // namespace
}  // namespace hullfatigue
