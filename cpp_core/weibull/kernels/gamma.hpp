// The complete and incomplete gamma functions, for orders a >= 1.
#pragma once

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

// Gamma(a) exp(ln_factor), which stays finite when the two alone would not. Stirling's series at a + 8.
inline Vec scaled_gamma(Vec a, Vec ln_factor) {
    constexpr double kStirling[] = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                    1.0 / 1188, -691.0 / 360360, 1.0 / 156};
    constexpr double kLnRootTwoPi = 0.91893853320467274;
    Vec rising = a;
    for (int step = 1; step < 8; ++step) rising *= a + double(step);
    const Vec x = a + 8;
    const Vec inverse = 1 / x;
    const Vec ln_gamma = (x - 0.5) * log(x) - x + kLnRootTwoPi + inverse * polynomial(inverse * inverse, kStirling);
    return exp(ln_gamma + ln_factor) / rising;
}

// Both expansions run without division for this many terms, and are then rescaled and tested. A lane that has
// converged is frozen, so its result does not depend on how long the others take.
constexpr int kTermsPerRound = 12;
constexpr int kMostRounds = 200;
constexpr double kGammaTolerance = 1e-16;

template <int Exponent>
inline Vec power(Vec x) {
    if constexpr (Exponent == 1) {
        return x;
    } else {
        return Exponent % 2 ? x * power<Exponent / 2>(x * x) : power<Exponent / 2>(x * x);
    }
}

// gamma(a, z) / (z^a e^-z), by DLMF 8.7.1.
struct LowerGammaSeries {
    Vec z, order, term, value;
    Mask active;

    static LowerGammaSeries start(Vec a, Vec z, Mask active) {
        const Vec first = 1 / a;
        return {z, a, first, first, active};
    }

    // The next terms over their common denominator, by Horner's rule from the last.
    void advance() {
        Vec numerator = splat(1), denominator = order + double(kTermsPerRound);
        for (int step = kTermsPerRound - 1; step > 0; --step) {
            numerator = numerator * z + denominator;
            denominator *= order + double(step);
        }
        order += double(kTermsPerRound);
        const Vec share = active ? term / denominator : Vec{};
        value += share * z * numerator;
        term = share * power<kTermsPerRound>(z);
        active = term > kGammaTolerance * value;
    }
};

// Gamma(a, z) / (z^a e^-z), by Legendre's continued fraction (the even part of DLMF 8.9.2).
struct UpperGammaFraction {
    Vec partial, weight, weight_step, top_before, top, bottom_before, value;
    Mask active;

    // The denominator `bottom` is 1 between rounds. The weight of term n is n (a - n).
    static UpperGammaFraction start(Vec a, Vec z, Mask active) {
        const Vec partial = z + 1 - a, first = 1 / partial;
        return {partial, Vec{}, a - 1, Vec{}, first, first, first, active};
    }

    void advance() {
        Vec bottom = splat(1);
        for (int step = 0; step < kTermsPerRound; ++step) {
            partial += 2;
            weight += weight_step;
            weight_step -= 2;
            const Vec next_top = partial * top + weight * top_before;
            const Vec next_bottom = partial * bottom + weight * bottom_before;
            top_before = top, top = next_top;
            bottom_before = bottom, bottom = next_bottom;
        }
        const Vec inverse = 1 / bottom;
        top_before *= inverse, top *= inverse, bottom_before *= inverse;
        value = active ? top : value;
        active &= abs(top * bottom_before - top_before) > 10 * kGammaTolerance * abs(top_before);
    }
};

// The series gives way to the fraction at z = a + this. That is later than the usual a + 1, where the fraction is
// slowest. Gamma(a, z) then loses at most three digits.
constexpr double kChangeOver = 5;

}  // namespace
}  // namespace hullfatigue
