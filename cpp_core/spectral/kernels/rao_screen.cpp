#include "spectral/rao_screen.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

inline Vec widen(const float* from) {
#if defined(__AVX512F__)
    return _mm512_maskz_cvtps_pd(0xff, _mm256_loadu_ps(from));
#elif defined(__AVX2__)
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
    return Vec{from[0], from[1]};
#endif
}

template <class Number>
bool square(const Number* __restrict amplitudes, std::size_t count, double* __restrict squares) {
    std::int64_t invalid = 0;
    for (std::size_t point = 0; point < count; ++point) {
        const double amplitude = amplitudes[point];
        invalid |= !((amplitude >= 0) & (amplitude <= kLargestAmplitude));
        squares[point] = amplitude * amplitude;
    }
    return invalid == 0;
}

}  // namespace

template <>
bool square_float64_kernel<kThisSet>(const double* amplitudes, std::size_t count, double* squares) {
    return square(amplitudes, count, squares);
}

template <>
bool square_float32_kernel<kThisSet>(const float* amplitudes, std::size_t count, double* squares) {
    return square(amplitudes, count, squares);
}

// The trapezoid rule misses a resonance of half-power width b by 2 exp(-pi b / step): 0.4 % at two steps, 9 % at one.
// At two steps a point on the peak equals the sum of its neighbours, and two points astride it are under three
// times theirs. What exceeds that is counted as narrow.
template <>
PeakSums peak_sums_kernel<kThisSet>(const PeakSearch& search) {
    Vec m0 = {}, m2 = {}, narrow_m0 = {}, narrow_m2 = {};
    for (std::size_t point = 0; point < search.padded_count; point += kLanes) {
        const double* at = search.squares + point;
        const Vec before = load(at - 1), here = load(at), next = load(at + 1), after = load(at + 2);
        const Vec on_peak = here - before - next, astride = here + next - 3 * (before + after);
        const Vec narrow = max(max(on_peak, astride), Vec{}) * widen(search.interior + point);
        const Vec m0_weight = widen(search.m0_weights + point), m2_weight = widen(search.m2_weights + point);
        m0 += here * m0_weight;
        m2 += here * m2_weight;
        narrow_m0 += narrow * m0_weight;
        narrow_m2 += narrow * m2_weight;
    }
    return {sum(m0), sum(m2), sum(narrow_m0), sum(narrow_m2)};
}

}  // namespace hullfatigue
