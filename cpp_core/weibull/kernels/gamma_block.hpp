// The incomplete gamma function for a block of arguments at once.
//
// One vector's expansion is a chain of dependent operations, and its lanes may need different expansions. So a block
// is first sorted by expansion, and then its vectors take each round in turn, which lets the processor overlap them.
#pragma once

#include "weibull/kernels/gamma.hpp"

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
        // The list is shortened afterwards, or each vector would wait to see where the one before was stored.
        bool goes_on[kBlockVectors];
        for (std::size_t place = 0; place < left; ++place) {
            Expansion& expansion = expansions[unfinished[place]];
            expansion.advance();
            goes_on[place] = any(expansion.active);
        }
        std::size_t kept = 0;
        for (std::size_t place = 0; place < left; ++place) {
            unfinished[kept] = unfinished[place];
            kept += goes_on[place];
        }
        left = kept;
    }
    for (std::size_t vector = 0; vector < vectors; ++vector)
        store(z + vector * kLanes, sign * expansions[vector].value);
}

// The arguments of a block, with those for the series packed at the start and those for the fraction further on.
struct SortedArguments {
    static constexpr std::size_t kFractionsStart = kBlockSize + kLanes;

    alignas(Vec) double a[2 * kFractionsStart], z[2 * kFractionsStart];
    std::size_t series_end = 0, fractions_end = kFractionsStart;

#if defined(__AVX512F__)
    struct Places {
        __mmask8 is_lower;
        std::size_t series, fractions;
    };

    Places add(Vec own_a, Vec own_z) {
        const __mmask8 is_lower = _mm512_cmp_pd_mask(own_z, own_a + kChangeOver, _CMP_LT_OQ);
        const Places places{is_lower, series_end, fractions_end};
        store(a + series_end, _mm512_maskz_compress_pd(is_lower, own_a));
        store(z + series_end, _mm512_maskz_compress_pd(is_lower, own_z));
        store(a + fractions_end, _mm512_maskz_compress_pd(~is_lower, own_a));
        store(z + fractions_end, _mm512_maskz_compress_pd(~is_lower, own_z));
        series_end += __builtin_popcount(is_lower), fractions_end += kLanes - __builtin_popcount(is_lower);
        return places;
    }

    Vec z_at(const Places& places) const {
        const Vec lower = _mm512_maskz_expand_pd(places.is_lower, load(z + places.series));
        return _mm512_mask_expand_pd(lower, ~places.is_lower, load(z + places.fractions));
    }
#else
    struct Places {
        std::size_t of_lane[kLanes];
    };

    Places add(Vec own_a, Vec own_z) {
        const Mask is_lower = own_z < own_a + kChangeOver;
        Places places;
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
            // A true lane is -1. Arithmetic takes the place of a branch that could not be predicted.
            const std::size_t place = fractions_end + ((series_end - fractions_end) & is_lower[lane]);
            series_end -= is_lower[lane], fractions_end += 1 + is_lower[lane];
            a[place] = own_a[lane], z[place] = own_z[lane], places.of_lane[lane] = place;
        }
        return places;
    }

    Vec z_at(const Places& places) const {
        Vec values = {};
        for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = z[places.of_lane[lane]];
        return values;
    }
#endif
};

// The incomplete gamma function on whichever side of z it can be had without cancellation, for up to kBlockVectors
// vectors: gamma(a, z) or minus Gamma(a, z), over z^a e^-z.
inline void signed_gamma_tails(const double* a, const double* z, std::size_t vectors, double* ratios) {
    constexpr std::size_t kStart = SortedArguments::kFractionsStart;
    SortedArguments sorted;
    SortedArguments::Places places[kBlockVectors];
    for (std::size_t v = 0; v < vectors; ++v) places[v] = sorted.add(load(a + v * kLanes), load(z + v * kLanes));
    // The spare lanes of each last vector converge at once.
    store(sorted.a + sorted.series_end, splat(1)), store(sorted.z + sorted.series_end, splat(0));
    store(sorted.a + sorted.fractions_end, splat(1)), store(sorted.z + sorted.fractions_end, splat(1));
    expand_block<LowerGammaSeries>(sorted.a, sorted.z, sorted.series_end, 1);
    expand_block<UpperGammaFraction>(sorted.a + kStart, sorted.z + kStart, sorted.fractions_end - kStart, -1);
    for (std::size_t v = 0; v < vectors; ++v) store(ratios + v * kLanes, sorted.z_at(places[v]));
}

}  // namespace
}  // namespace hullfatigue
