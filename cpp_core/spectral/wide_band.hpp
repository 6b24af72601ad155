// Wide-band estimators, each a factor on the narrow-band damage of the same spectrum.
#pragma once

#include <cstddef>

#include "shared/dispatch.hpp"
#include "shared/execution.hpp"

namespace hullfatigue {

enum class Estimator { narrow_band, wirsching_light, tovo_benasciutti, dirlik, jiao_moan, abs_two_band };

// The order in which the estimators take their moments. "High" is the part above the limit of the wave band.
enum Moment : std::size_t { kM0, kM2, kM4, kM1, kHighM0, kHighM2, kHighM1, kHighM4, kMomentCount };

// An estimator on an S-N curve of slope m.
struct WideBand {
    WideBand(Estimator chosen, double m);

    // How many of the moments it reads, from the first.
    std::size_t moments() const;

    Estimator estimator;
    double slope;
    double exponential_ratio;  // Dirlik's Gamma(1 + m) / (2^(m/2) Gamma(1 + m/2))
    double envelope_ratio;     // Jiao and Moan's sqrt(pi) m Gamma(m/2 + 1/2) / Gamma(m/2 + 1)
};

constexpr std::size_t kOperationsPerFactor = 150;

// Spectra by their moments, as [moment, stride]. A factor does not change with the scale of its spectrum.
struct Spectra {
    const double* moments;
    std::size_t stride, count;
};

// A spectrum without cycles gets 1.
template <InstructionSet>
void wide_band_kernel(const WideBand& wide_band, const Spectra& spectra, double* factors);

void wide_band_factors(const WideBand& wide_band, const Spectra& spectra, double* factors, const Execution& execution);

// Narrow-band damage goes as sqrt(m2). Fills `m2` with values that carry each spectrum's factor in that way.
void fold_into_m2(const WideBand& wide_band, const Spectra& spectra, double* m2);

}  // namespace hullfatigue
