// The formulas are set out in docs/methods/wide-band.md. They are arranged here to stay finite for a single line
// and for an empty band, where the printed ones are 0/0.
#include "spectral/wide_band.hpp"

#include "shared/kernels/power.hpp"

namespace hullfatigue {
namespace {

constexpr double kTiny = 1e-300;
constexpr double kNearlyOne = 1 - 1e-12;

// NaN becomes the lowest value.
Vec clamp(Vec x, double lowest, double highest) { return min(max(x, splat(lowest)), splat(highest)); }

// The moments of a vector of spectra.
struct Lanes {
    const Spectra& spectra;
    std::size_t first;

    Vec operator[](Moment moment) const {
        return load_first(spectra.moments + moment * spectra.stride + first, spectra.count - first);
    }
};

// alpha_n^2 = m_n^2 / (m_0 m_2n), which is 1 for a single line.
Vec alpha_squared(Vec m0, Vec mn, Vec m2n) { return clamp((mn / m0) * (mn / m2n), kTiny, 1); }

struct Alphas {
    Vec first, second;
};

Alphas alphas_of(const Lanes& m) {
    const Vec second = min(sqrt(alpha_squared(m[kM0], m[kM2], m[kM4])), splat(kNearlyOne));
    return {max(sqrt(alpha_squared(m[kM0], m[kM1], m[kM2])), second), second};
}

Vec wirsching_light(const WideBand& wide_band, const Lanes& m) {
    const double a = 0.926 - 0.033 * wide_band.slope, b = 1.587 * wide_band.slope - 2.323;
    const Vec bandwidth = sqrt(1 - alpha_squared(m[kM0], m[kM2], m[kM4]));
    return a + (1 - a) * power(1 - bandwidth, b);
}

// With their weight of 2005.
Vec tovo_benasciutti(const WideBand& wide_band, const Lanes& m) {
    const auto [alpha1, alpha2] = alphas_of(m);
    const Vec ratio = (alpha1 - alpha2) / (1 - alpha2);
    const Vec weight = ratio * (1.112 * (1 - alpha1) * exp(2.11 * alpha2) + ratio);
    return weight + (1 - weight) * power(alpha2, wide_band.slope - 1);
}

Vec dirlik(const WideBand& wide_band, const Lanes& m) {
    const auto [alpha1, alpha2] = alphas_of(m);
    const Vec d1 = 2 * alpha2 * (alpha1 - alpha2) / (1 + alpha2 * alpha2);
    const Vec rest = 1 - alpha2 - d1 + d1 * d1;
    const Vec r = clamp((alpha2 * (1 - alpha1) - d1 * d1) / rest, -1, kNearlyOne);
    const Vec d2 = rest / (1 - r);
    const Vec d3 = max(1 - d1 - d2, Vec{});
    const Vec q = 1.25 * d1;  // what 1.25 (alpha2 - D3 - D2 R) / D1 comes to
    const Vec exponential = d1 * power(q, wide_band.slope) * wide_band.exponential_ratio;
    return (exponential + d2 * power(abs(r), wide_band.slope) + d3) / alpha2;
}

// One band's shares of m0 and m2.
struct Band {
    Vec m0, m2;

    Band other() const { return {1 - m0, 1 - m2}; }
};

Band high_band(const Lanes& m) { return {clamp(m[kHighM0] / m[kM0], 0, 1), clamp(m[kHighM2] / m[kM2], 0, 1)}; }

// Large cycles of the carrier plus the rider's envelope, and the rider's own small ones.
Vec two_band(const WideBand& wide_band, Band rider, Vec rider_bandwidth_squared) {
    const Band carrier = rider.other();
    const Vec large_rate = sqrt(carrier.m0 * (carrier.m2 + rider.m2 * rider_bandwidth_squared));
    const Vec root_carrier = sqrt(carrier.m0), root_rider = sqrt(rider.m0);
    const Vec large = power(carrier.m0, (wide_band.slope + 3) / 2) * (root_carrier - root_rider) +
                      root_carrier * root_rider * wide_band.envelope_ratio;
    return large_rate * large + sqrt(rider.m2) * power(rider.m0, (wide_band.slope - 1) / 2);
}

Vec jiao_moan(const WideBand& wide_band, const Lanes& m) {
    return two_band(wide_band, high_band(m), 1 - alpha_squared(m[kHighM0], m[kHighM1], m[kHighM2]));
}

// ABS Guidance Notes on Springing Assessment, 7/2.3: the wave band rides on the springing band.
Vec abs_two_band(const WideBand& wide_band, const Lanes& m) {
    const Vec wave_alpha_squared = alpha_squared(m[kM0] - m[kHighM0], m[kM2] - m[kHighM2], m[kM4] - m[kHighM4]);
    return two_band(wide_band, high_band(m).other(), 1 - wave_alpha_squared);
}

Vec narrow_band(const WideBand&, const Lanes&) { return splat(1); }

template <Vec (*Factor)(const WideBand&, const Lanes&)>
void fill(const WideBand& wide_band, const Spectra& spectra, double* factors) {
    for (std::size_t first = 0; first < spectra.count; first += kLanes) {
        const Lanes m{spectra, first};
        store_first(factors + first, m[kM2] > 0 ? Factor(wide_band, m) : splat(1), spectra.count - first);
    }
}

}  // namespace

template <>
void wide_band_kernel<kThisSet>(const WideBand& wide_band, const Spectra& spectra, double* factors) {
    switch (wide_band.estimator) {
        case Estimator::narrow_band:
            return fill<narrow_band>(wide_band, spectra, factors);
        case Estimator::wirsching_light:
            return fill<wirsching_light>(wide_band, spectra, factors);
        case Estimator::tovo_benasciutti:
            return fill<tovo_benasciutti>(wide_band, spectra, factors);
        case Estimator::dirlik:
            return fill<dirlik>(wide_band, spectra, factors);
        case Estimator::jiao_moan:
            return fill<jiao_moan>(wide_band, spectra, factors);
        case Estimator::abs_two_band:
            return fill<abs_two_band>(wide_band, spectra, factors);
    }
}

}  // namespace hullfatigue
