// The complete and incomplete gamma functions, for orders a >= 1.
#pragma once

#include "kernels/simd.hpp"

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
constexpr int kTermsPerRound = 8;
constexpr int kMostRounds = 200;
constexpr double kGammaTolerance = 1e-16;

// gamma(a, z) / (z^a e^-z), by DLMF 8.7.1, in the lanes that are `active`.
inline Vec lower_gamma_series(Vec a, Vec z, Mask active) {
    Vec total = splat(1), term = splat(1), order = a;
    for (int round = 0; round < kMostRounds && any(active); ++round) {
        Vec numerator = {}, denominator = splat(1);
        for (int step = 0; step < kTermsPerRound; ++step) {
            order += 1;
            term *= z;
            numerator = numerator * order + term;
            denominator *= order;
        }
        const Vec inverse = 1 / denominator;
        total = active ? total + numerator * inverse : total;
        term = active ? term * inverse : Vec{};
        active &= term > kGammaTolerance * total;
    }
    return total / a;
}

// Gamma(a, z) / (z^a e^-z), by Legendre's continued fraction (the even part of DLMF 8.9.2), likewise.
inline Vec upper_gamma_fraction(Vec a, Vec z, Mask active) {
    Vec partial = z + 1 - a;
    Vec top_before = {}, top = splat(1), bottom_before = splat(1), bottom = partial;
    Vec value = {};
    double index = 0;
    for (int round = 0; round < kMostRounds && any(active); ++round) {
        for (int step = 0; step < kTermsPerRound; ++step) {
            index += 1;
            partial += 2;
            const Vec weight = index * (a - index);
            const Vec next_top = partial * top + weight * top_before;
            const Vec next_bottom = partial * bottom + weight * bottom_before;
            top_before = top, top = next_top;
            bottom_before = bottom, bottom = next_bottom;
        }
        const Vec inverse = 1 / bottom;
        top_before *= inverse, top *= inverse, bottom_before *= inverse, bottom = splat(1);
        value = active ? top : value;
        active &= abs(top * bottom_before - top_before) > 10 * kGammaTolerance * abs(top_before);
    }
    return value;
}

// The incomplete gamma function on whichever side of z it can be had without cancellation.
struct GammaTail {
    Mask is_lower;
    Vec ratio;  // gamma(a, z) or Gamma(a, z), over z^a e^-z
};

inline GammaTail gamma_tail(Vec a, Vec z) {
    // Later than the usual a + 1, where the fraction is slowest. Gamma(a, z) then loses at most three digits.
    const Vec change_over = a + 5;
    const Mask is_lower = z < change_over;
    const Vec lower = lower_gamma_series(a, min(z, change_over), is_lower);
    const Vec upper = upper_gamma_fraction(a, max(z, change_over), ~is_lower);
    return {is_lower, is_lower ? lower : upper};
}

}  // namespace
}  // namespace hullfatigue
