#include <cmath>
#include <vector>

#include "spectral/mean_stress.hpp"
#include "spectral/principal_stress.hpp"
#include "tests/check.hpp"

using namespace hullfatigue;

// One heading and one frequency, so that each period's m0 and m2 are its wave variance times the squared amplitude.
MomentPlan plan_of(const std::vector<double>& variances) {
    const double ones[] = {1, 1, 1, 1};
    return {RaoScreen(1, 1, ones, ones, ones, {}, false),
            1,
            variances.size(),
            1,
            2,
            Buffer(),
            padded_rows(ones, 2, 1),
            padded_rows(variances.data(), 1, variances.size()),
            padded_rows(ones, 1, 1),
            {1.0},
            true};
}

// The spans of cells and of wave heights take every count of nodes, so that a sanitizer sees each end of them.
void interpolation_agrees_with_the_direct_sum_for_any_span() {
    SnCurve curve;
    curve.add_segment(3, 12.164, 52.6);
    curve.add_segment(5, 15.606, 33.2);
    const std::vector<double> amplitudes = {0.3, 1, 3, 30}, means_mpa = {5, -20, 30, -60}, ones(4, 1), least(4, 0.7);
    for (double octaves = 0; octaves < 44; octaves += 0.37) {
        const MomentPlan plan = plan_of({0.06, 0.06 * std::exp2(-octaves)});
        const double hs_m[] = {10, 10 * std::exp2(-std::fmod(7 * octaves, 21))}, probabilities[] = {0, 0.1, 0.5, 0.4};
        std::vector<double> interpolated(4), direct(4), by_sea_state(16), by_heading(4);
        MeanStressJob job{hs_m,         probabilities,       2,       {&curve}, nullptr, ones.data(), means_mpa.data(),
                          least.data(), interpolated.data(), nullptr, nullptr};
        const RaoBatch raos{amplitudes.data(), false, nullptr, 4};
        mean_stress_damage(plan, raos, job, Execution(2));
        job.damage_rates = direct.data(), job.by_sea_state = by_sea_state.data(), job.by_heading = by_heading.data();
        mean_stress_damage(plan, raos, job, Execution(2));
        for (std::size_t detail = 0; detail < 4; ++detail) {
            CHECK(std::abs(interpolated[detail] - direct[detail]) <= 1e-8 * direct[detail] + 1e-280);
        }
    }
}

void principal_stress_stays_within_any_count_of_points() {
    for (std::size_t count = 1; count <= 70; ++count) {
        const std::vector<double> sx(2 * count, 10), sy(2 * count, 4), txy(2 * count, 4);
        std::vector<double> amplitudes(count);
        const auto kernel = HULLFATIGUE_DISPATCH(principal_stress_kernel);
        CHECK(kernel({sx.data(), sy.data(), txy.data(), count, true, -1, 0, amplitudes.data()}));
        for (const double amplitude : amplitudes) CHECK(is_close(amplitude, 2 * std::sqrt(2.0), 1e-13));
    }
}

int main() {
    for (const InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        interpolation_agrees_with_the_direct_sum_for_any_span();
        principal_stress_stays_within_any_count_of_points();
    }
}
