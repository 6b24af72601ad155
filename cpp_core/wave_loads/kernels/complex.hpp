// Vectors of complex numbers.
#pragma once

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

constexpr double kPi = 3.141592653589793;

struct Complex {
    Vec re = {}, im = {};
};

inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex operator-(Complex a) { return {-a.re, -a.im}; }
inline Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
inline Complex operator*(Vec a, Complex b) { return {a * b.re, a * b.im}; }
inline Complex operator*(double a, Complex b) { return {a * b.re, a * b.im}; }
inline void operator+=(Complex& a, Complex b) { a = a + b; }
inline void operator-=(Complex& a, Complex b) { a = a - b; }

inline Complex times_i(Complex a) { return {-a.im, a.re}; }
inline Complex conjugate(Complex a) { return {a.re, -a.im}; }
inline Vec squared_size(Complex a) { return a.re * a.re + a.im * a.im; }
inline Complex inverse(Complex a) { return 1 / squared_size(a) * conjugate(a); }
inline Complex choose(Mask mask, Complex a, Complex b) { return {mask ? a.re : b.re, mask ? a.im : b.im}; }

// exp(i angle), for angles up to about a million.
inline Complex turned_by(Vec angle) {
    constexpr double kSine[] = {1.0,          -1.0 / 6,        1.0 / 120,        -1.0 / 5040,
                                1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000};
    constexpr double kCosine[] = {1.0,
                                  -1.0 / 2,
                                  1.0 / 24,
                                  -1.0 / 720,
                                  1.0 / 40320,
                                  -1.0 / 3628800,
                                  1.0 / 479001600,
                                  -1.0 / 87178291200,
                                  1.0 / 20922789888000};
    // pi / 2 in two parts, and what rounds to a whole number and leaves it in the low bits.
    constexpr double kQuarterHigh = 0x1.921fb544p0, kQuarterLow = 0x1.0b4611a626331p-34, kRounder = 0x1.8p52;
    const Vec rounded = angle * (2 / kPi) + kRounder, quarters = rounded - kRounder;
    const Vec rest = angle - quarters * kQuarterHigh - quarters * kQuarterLow;
    const Complex turn{polynomial(rest * rest, kCosine), rest * polynomial(rest * rest, kSine)};
    const Complex within_half = choose(Mask((Bits(rounded) & 1) != 0), times_i(turn), turn);
    const Bits sign = (Bits(rounded) & 2) << 62;
    return {Vec(Bits(within_half.re) ^ sign), Vec(Bits(within_half.im) ^ sign)};
}

inline Complex exp(Complex z) { return exp(z.re) * turned_by(z.im); }

}  // namespace
}  // namespace hullfatigue
