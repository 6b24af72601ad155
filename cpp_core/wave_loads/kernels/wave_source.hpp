// The wave part of the potential of a pulsating line source in deep water.
#pragma once

#include "wave_loads/kernels/complex.hpp"
#include "wave_loads/sections.hpp"

namespace hullfatigue {
namespace {

// Here the power series has lost six digits, and the asymptotic one is good to 1e-7.
constexpr double kLongestSeries = 16;
constexpr int kMostTerms = 66, kAsymptoticTerms = 15;

struct SeriesTerms {
    double power[kMostTerms + 1] = {};             // 1 / (n n!)
    double asymptotic[kAsymptoticTerms + 1] = {};  // (n - 1)!

    constexpr SeriesTerms() {
        double factorial = 1;
        for (int n = 1; n <= kMostTerms; ++n) {
            if (n <= kAsymptoticTerms) asymptotic[n] = factorial;
            factorial *= n;
            power[n] = 1 / (n * factorial);
        }
    }
};
constexpr SeriesTerms kSeries;

// The sum of coefficient[n] z^n from n = 1. Real coefficients allow a real recurrence, at half the work of Horner's.
inline Complex real_series(Complex z, const double* coefficients, int terms) {
    const Vec twice_real = 2 * z.re, squared = squared_size(z);
    Vec newer = {}, older = {};
    for (int n = terms; n > 0; --n) {
        const Vec next = (coefficients[n] - squared * older) + twice_real * newer;
        older = newer, newer = next;
    }
    return {z.re * newer - squared * older, z.im * newer};
}

struct WaveSource {
    Complex local;     // e^Z (E1(Z) + i pi sign Im Z), which is -e^Z Ei(-Z)
    Complex outgoing;  // e^Z
};

// For Z = wave number times (depth + i across). The wave numbers rise from lane to lane.
inline WaveSource wave_source(const ImageOffset& offset, Vec wave_number, Vec log_wave_number) {
    constexpr double kEuler = 0.5772156649015329;
    const Complex z{wave_number * offset.depth, wave_number * offset.across}, outgoing = exp(z);
    const Vec size = wave_number * offset.distance;
    Complex near, far;
    if (size[0] < kLongestSeries) {
        const int terms = size[kLanes - 1] < kLongestSeries ? 14 + int(3.25 * size[kLanes - 1]) : kMostTerms;
        const Complex logarithm{kEuler + log_wave_number + offset.log_distance, splat(offset.angle)};
        near = -outgoing * (logarithm + real_series(-z, kSeries.power, terms));
    }
    if (size[kLanes - 1] >= kLongestSeries) {
        const double half_turn = offset.across > 0 ? kPi : offset.across < 0 ? -kPi : 0;
        far = half_turn * times_i(outgoing) - real_series(inverse(-z), kSeries.asymptotic, kAsymptoticTerms);
    }
    return {choose(size < kLongestSeries, near, far), outgoing};
}

}  // namespace
}  // namespace hullfatigue
