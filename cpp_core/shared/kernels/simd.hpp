// The vector type of the instruction set that this file is being compiled for.
//
// Only kernels include this. They keep their helpers in unnamed namespaces and call no inline function of the
// standard library, or the linker could pick an AVX copy of it for every processor.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "shared/dispatch.hpp"

namespace hullfatigue {
namespace {

constexpr InstructionSet kThisSet = InstructionSet::HULLFATIGUE_KERNEL_SET;
constexpr std::size_t kLanes = kThisSet == InstructionSet::avx512 ? 8 : kThisSet == InstructionSet::avx2 ? 4 : 2;

using Vec = double __attribute__((vector_size(8 * kLanes)));
using Mask = decltype(Vec{} < Vec{});
using Bits = std::uint64_t __attribute__((vector_size(8 * kLanes)));

inline Vec splat(double value) { return value - Vec{}; }

inline Vec load(const double* from) {
    Vec vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
}

inline void store(double* to, Vec vector) { __builtin_memcpy(to, &vector, sizeof vector); }

// Lanes past `count` repeat the first, so that they cost no more iterations than it does.
inline Vec load_first(const double* from, std::size_t count) {
    if (count >= kLanes) return load(from);
    Vec vector = splat(from[0]);
    for (std::size_t lane = 1; lane < count; ++lane) vector[lane] = from[lane];
    return vector;
}

inline void store_first(double* to, Vec vector, std::size_t count) {
    if (count >= kLanes) return store(to, vector);
    for (std::size_t lane = 0; lane < count; ++lane) to[lane] = vector[lane];
}

inline Vec max(Vec a, Vec b) { return a > b ? a : b; }
inline Vec min(Vec a, Vec b) { return a < b ? a : b; }
inline Vec abs(Vec a) { return Vec(Bits(a) << 1 >> 1); }

inline double sum(Vec vector) {
    double total = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) total += vector[lane];
    return total;
}

inline bool any(Mask mask) {
#if defined(__AVX512F__)
    return _mm512_test_epi64_mask(__m512i(mask), __m512i(mask)) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_pd(__m256d(mask)) != 0;
#else
    return (mask[0] | mask[1]) != 0;
#endif
}

inline Vec sqrt(Vec x) {
#if defined(__AVX512F__)
    return _mm512_maskz_sqrt_pd(0xff, x);
#elif defined(__AVX2__)
    return _mm256_sqrt_pd(x);
#else
    return Vec{__builtin_sqrt(x[0]), __builtin_sqrt(x[1])};
#endif
}

// Horner's rule on every `Stride`th coefficient from `First`.
template <std::size_t First, std::size_t Stride, std::size_t Count>
inline Vec horner(Vec x, const double (&coefficients)[Count]) {
    if constexpr (First + Stride < Count) {
        return horner<First + Stride, Stride>(x, coefficients) * x + coefficients[First];
    } else {
        return splat(coefficients[First]);
    }
}

// Coefficients run from the constant term up. Three short chains of operations finish sooner than one long one.
template <std::size_t Count>
inline Vec polynomial(Vec x, const double (&coefficients)[Count]) {
    static_assert(Count > 3);
    const Vec square = x * x, cube = square * x;
    const Vec rest = horner<1, 3>(cube, coefficients) + x * horner<2, 3>(cube, coefficients) +
                     square * horner<3, 3>(cube, coefficients);
    return coefficients[0] + x * rest;
}

// ln 2 in two parts. The first has few enough bits for its product with an exponent to be exact.
constexpr double kLn2High = 0x1.62e42fee00000p-1;
constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

// Results too small for a normal double are 0.
inline Vec exp(Vec x) {
    constexpr double kInverseFactorials[] = {
        1.0,        1.0,         1.0 / 2,      1.0 / 6,       1.0 / 24,       1.0 / 120,       1.0 / 720,
        1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
    // Adding this rounds to a whole number and leaves it, with the exponent's bias, in the low bits.
    constexpr double kRounder = 0x1.8p52 + 1023;
    const Vec clamped = min(max(x, splat(-708)), splat(709));
    const Vec rounded = clamped * 1.4426950408889634 + kRounder;
    const Vec exponent = rounded - kRounder;
    const Vec rest = clamped - exponent * kLn2High - exponent * kLn2Low;
    const Vec value = polynomial(rest, kInverseFactorials) * Vec(Bits(rounded) << 52);
    return x < -708 ? Vec{} : x <= 709 ? value : x * __builtin_inf();
}

// For positive, normal x.
inline Vec log(Vec x) {
    constexpr double kInverseOdds[] = {1.0,      1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9, 1.0 / 11,
                                       1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21};
    // x = 2^exponent * fraction, with the fraction between 1/sqrt(2) and sqrt(2).
    const Bits biased = Bits(x * 1.4142135623730951) >> 52;
    const Vec fraction = Vec(Bits(x) - ((biased - 1023) << 52));
    const Vec exponent = Vec(biased | Bits(splat(0x1p52))) - (0x1p52 + 1023);
    const Vec ratio = (fraction - 1) / (fraction + 1);
    return exponent * kLn2High + (2 * ratio * polynomial(ratio * ratio, kInverseOdds) + exponent * kLn2Low);
}

}  // namespace
}  // namespace hullfatigue
