// The incomplete gamma function for a block of arguments at once.
//
// One vector's expansion is a chain of dependent operations, and its lanes may need different expansions. So a block
// is first sorted by expansion, and then its vectors take each round in turn, which lets the processor overlap them.
#pragma once

#include "kernels/gamma.hpp"

namespace hullfatigue {
namespace {

constexpr std::size_t kBlockSize = 128;
constexpr std::size_t kBlockVectors = kBlockSize / kLanes;

constexpr std::size_t vectors_for(std::size_t count) { return (count + kLanes - 1) / kLanes; }

// Overwrites each z with `sign` times the expansion's value.
template <class Expansion>
inline void expand_block(const double* a, double* z, std::size_t count, double sign) {
    const std::size_t vectors = vectors_for(count);
    Expansion expansions[kBlockVectors];
    std::size_t unfinished[kBlockVectors];
    for (std::size_t vector = 0; vector < vectors; ++vector) {
        expansions[vector] = Expansion::start(load(a + vector * kLanes), load(z + vector * kLanes), ~Mask{});
        unfinished[vector] = vector;
    }
    std::size_t left = vectors;
    for (int round = 0; round < kMostRounds && left > 0; ++round) {
        std::size_t kept = 0;
        for (std::size_t place = 0; place < left; ++place) {
            const std::size_t vector = unfinished[place];
            expansions[vector].advance();
            unfinished[kept] = vector;
            kept += any(expansions[vector].active);
        }
        left = kept;
    }
    for (std::size_t vector = 0; vector < vectors; ++vector)
        store(z + vector * kLanes, sign * expansions[vector].value);
}

// As gamma_tail, for up to kBlockSize arguments: gamma(a, z) or minus Gamma(a, z), over z^a e^-z.
inline void signed_gamma_tails(const double* a, const double* z, std::size_t count, double* ratios) {
    constexpr std::size_t kFractionsStart = kBlockSize + kLanes;
    alignas(Vec) double sorted_a[2 * kFractionsStart], sorted_z[2 * kFractionsStart];
    std::size_t places[kBlockSize];
    std::size_t series_end = 0, fractions_end = kFractionsStart;
    for (std::size_t item = 0; item < count; ++item) {
        // Arithmetic in place of a branch, which could not be predicted.
        const std::size_t is_lower = z[item] < a[item] + kChangeOver;
        const std::size_t place = fractions_end + ((series_end - fractions_end) & -is_lower);
        series_end += is_lower, fractions_end += 1 - is_lower;
        sorted_a[place] = a[item], sorted_z[place] = z[item], places[item] = place;
    }
    // The spare lanes of each last vector converge at once.
    store(sorted_a + series_end, splat(1)), store(sorted_z + series_end, splat(0));
    store(sorted_a + fractions_end, splat(1)), store(sorted_z + fractions_end, splat(1));
    expand_block<LowerGammaSeries>(sorted_a, sorted_z, series_end, 1);
    expand_block<UpperGammaFraction>(sorted_a + kFractionsStart, sorted_z + kFractionsStart,
                                     fractions_end - kFractionsStart, -1);
    for (std::size_t item = 0; item < count; ++item) ratios[item] = sorted_z[places[item]];
}

}  // namespace
}  // namespace hullfatigue
