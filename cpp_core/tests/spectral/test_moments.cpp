#include <cmath>
#include <vector>

#include "spectral/damage.hpp"
#include "spectral/one_slope.hpp"
#include "tests/check.hpp"

using namespace hullfatigue;

constexpr std::size_t kHeadings = 3, kPeriods = 2;

// Every weight is 1, so that each moment is the sum of the squared RAO: a spectrum with all its energy at 1 rad/s.
MomentPlan plan_of(std::size_t frequencies, std::size_t main_headings, bool refined) {
    const std::size_t points = kHeadings * frequencies;
    const std::vector<double> ones(kMomentCount * points + main_headings * kHeadings, 1);
    std::vector<double> identity(frequencies * frequencies);
    for (std::size_t index = 0; index < frequencies; ++index) identity[index * frequencies + index] = 1;
    return {RaoScreen(kHeadings, frequencies, ones.data(), ones.data(), ones.data(), {}, false),
            frequencies,
            kPeriods,
            main_headings,
            kMomentCount,
            refined ? padded_rows(identity.data(), frequencies, frequencies) : Buffer(),
            padded_rows(ones.data(), kMomentCount, points),
            padded_rows(ones.data(), frequencies, kPeriods),
            Buffer(main_headings * kHeadings, 1),
            std::vector<double>(main_headings, 1.0 / double(main_headings)),
            true};
}

void moments_and_damage_of_a_line_spectrum(std::size_t frequencies, std::size_t main_headings, std::size_t details) {
    const MomentPlan plan = plan_of(frequencies, main_headings, frequencies % 3 == 0);
    const std::size_t points = kHeadings * frequencies, each = kMomentCount * main_headings * kPeriods;
    std::vector<double> amplitudes(details * points), variances(details);
    for (std::size_t index = 0; index < amplitudes.size(); ++index) {
        amplitudes[index] = double(1 + index % 7);
        variances[index / points] += amplitudes[index] * amplitudes[index];
    }
    const std::vector<float> narrow(amplitudes.begin(), amplitudes.end());
    const RaoBatch raos = frequencies % 2 ? RaoBatch{narrow.data(), true, nullptr, details}
                                          : RaoBatch{amplitudes.data(), false, nullptr, details};
    const Execution execution(4);

    std::vector<double> moments(details * each);
    spectral_moments(plan, raos, moments.data(), nullptr, execution);
    for (std::size_t index = 0; index < moments.size(); ++index) CHECK(moments[index] == variances[index / each]);

    // With no bandwidth, Wirsching and Light's factor is 1.
    const double weights[kPeriods] = {0.25, 0.75};
    const std::vector<double> factors(details, 2);
    const OneSlopeCurve curve{{{Estimator::narrow_band, 3}, {Estimator::wirsching_light, 3}},
                              padded_rows(weights, 1, kPeriods)};
    std::vector<double> sums(2 * details), wave_band(2 * details);
    const OneSlopeJob job{{curve}, nullptr, factors.data(), {1.0}, nullptr, sums.data(), nullptr, wave_band.data()};
    one_slope_sums(plan, raos, job, execution);
    for (std::size_t index = 0; index < sums.size(); ++index) {
        CHECK(is_close(sums[index], std::pow(4 * variances[index / 2], 1.5), 1e-6));
    }
}

// Two lines, at 0.5 and 3 rad/s. Each spectrum is a multiple of the first, which changes no factor.
void a_wide_band_factor_is_the_same_at_any_scale_and_place(Estimator estimator) {
    const double moments[kMomentCount] = {5, 10, 81.25, 5, 1, 9, 3, 81};
    for (std::size_t count = 1; count <= 20; ++count) {
        std::vector<double> spectra(kMomentCount * count), factors(count);
        for (std::size_t index = 0; index < spectra.size(); ++index) {
            spectra[index] = moments[index / count] * double(1 + index % count);
        }
        wide_band_factors({estimator, 3}, {spectra.data(), count, count}, factors.data(), Execution(1));
        for (const double factor : factors) CHECK(factor > 0.3 && factor < 1.5 && is_close(factor, factors[0], 1e-10));
    }
}

int main() {
    for (const InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        for (std::size_t frequencies = 2; frequencies <= 35; ++frequencies) {
            for (std::size_t main_headings = 1; main_headings <= 5; ++main_headings) {
                moments_and_damage_of_a_line_spectrum(frequencies, main_headings, 2);
            }
        }
        moments_and_damage_of_a_line_spectrum(20, 4, 3000);  // on several threads
        for (const Estimator estimator : {Estimator::wirsching_light, Estimator::tovo_benasciutti, Estimator::dirlik,
                                          Estimator::jiao_moan, Estimator::abs_two_band}) {
            a_wide_band_factor_is_the_same_at_any_scale_and_place(estimator);
        }
    }
}
