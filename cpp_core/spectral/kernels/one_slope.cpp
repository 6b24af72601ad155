#include "spectral/one_slope.hpp"

#include "shared/kernels/power.hpp"

namespace hullfatigue {

template <>
void one_slope_kernel<kThisSet>(const Spectra& spectra, double slope, double stress_factor, double* terms) {
    constexpr double kSmallestVariance = 1e-300;
    const double square = stress_factor * stress_factor;
    for (std::size_t first = 0; first < spectra.count; first += kLanes) {
        const Vec m0 = load(spectra.moments + kM0 * spectra.stride + first) * square;
        const Vec m2 = load(spectra.moments + kM2 * spectra.stride + first) * square;
        const Vec term = sqrt(m2) * power(m0, (slope - 1) / 2);
        store(terms + first, m0 < kSmallestVariance ? Vec{} : term);
    }
}

}  // namespace hullfatigue
