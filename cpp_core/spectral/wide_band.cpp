#include "spectral/wide_band.hpp"

#include <cmath>

namespace hullfatigue {

WideBand::WideBand(Estimator chosen, double m)
    : estimator(chosen),
      slope(m),
      exponential_ratio(std::tgamma(1 + m) / (std::exp2(m / 2) * std::tgamma(1 + m / 2))),
      envelope_ratio(std::tgamma(0.5) * m * std::tgamma(m / 2 + 0.5) / std::tgamma(m / 2 + 1)) {}

std::size_t WideBand::moments() const {
    switch (estimator) {
        case Estimator::narrow_band:
            return kM2 + 1;
        case Estimator::wirsching_light:
            return kM4 + 1;
        case Estimator::tovo_benasciutti:
        case Estimator::dirlik:
            return kM1 + 1;
        case Estimator::jiao_moan:
            return kHighM1 + 1;
        case Estimator::abs_two_band:
            break;
    }
    return kMomentCount;
}

void wide_band_factors(const WideBand& wide_band, const Spectra& spectra, double* factors, const Execution& execution) {
    execution.for_each_chunk(spectra.count, kOperationsPerFactor, [&](std::size_t begin, std::size_t end) {
        const Spectra chunk{spectra.moments + begin, spectra.stride, end - begin};
        HULLFATIGUE_DISPATCH(wide_band_kernel)(wide_band, chunk, factors + begin);
    });
}

void fold_into_m2(const WideBand& wide_band, const Spectra& spectra, double* m2) {
    HULLFATIGUE_DISPATCH(wide_band_kernel)(wide_band, spectra, m2);
    const double* given = spectra.moments + kM2 * spectra.stride;
    for (std::size_t index = 0; index < spectra.count; ++index) m2[index] *= m2[index] * given[index];
}

}  // namespace hullfatigue
