// Powers of a vector, with one exponent for all its lanes.
#pragma once

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

// For a base of zero or more. Whole S-N slopes give whole and half exponents, which need no logarithm.
inline Vec power(Vec base, double exponent) {
    const int halves = int(2 * exponent);
    if (halves != 2 * exponent || halves < 0) return exp(exponent * log(max(base, splat(1e-300))));
    Vec value = halves % 2 ? sqrt(base) : splat(1);
    for (int factor = 0; factor < halves / 2; ++factor) value *= base;
    return value;
}

}  // namespace
}  // namespace hullfatigue
