#include <cmath>
#include <limits>
#include <vector>

#include "tests/check.hpp"
#include "weibull/damage.hpp"

#define HULLFATIGUE_KERNEL_SET portable
#include "weibull/kernels/gamma_block.hpp"

using namespace hullfatigue;

// N = 1e13 / S^3 down to 100 MPa, and 1e17 / S^5 below.
SnCurve two_slopes() {
    SnCurve curve;
    curve.add_segment(3, 13, 100);
    curve.add_segment(5, 17, 0);
    return curve;
}

std::vector<double> damage_of(const SnCurve& curve, const std::vector<double>& scales,
                              const std::vector<double>& shapes) {
    std::vector<double> damage(scales.size());
    weibull_damage_per_cycle({curve.segments.data(), curve.segments.size(), scales.data(), shapes.data(),
                              shapes.size() == 1, scales.size(), damage.data()},
                             Execution(2));
    return damage;
}

// The sum of z^n e^-z / n! over [first, end), which gives both incomplete gamma functions of a whole order.
double poisson(double z, int first, int end) {
    double total = 0;
    for (int n = first; n < end; ++n) total += std::exp(n * std::log(z) - z - std::lgamma(n + 1));
    return total;
}

void one_slope_is_the_complete_gamma_function() {
    SnCurve curve;
    curve.add_segment(3.5, 13, 0);
    for (double shape = 0.5; shape <= 3; shape += 0.01) {
        CHECK(is_close(damage_of(curve, {20}, {shape})[0], std::pow(20, 3.5) * std::tgamma(1 + 3.5 / shape) / 1e13,
                       1e-13));
    }
}

void exponential_ranges_have_an_elementary_form() {
    for (double scale = 0.5; scale < 1e6; scale *= 1.05) {
        const double z = 100 / scale;
        const double above = std::pow(scale, 3) * 6 * poisson(z, 0, 4) / 1e13;
        const double below = std::pow(scale, 5) * 120 * poisson(z, 6, 600) / 1e17;
        CHECK(is_close(damage_of(two_slopes(), {scale}, {1})[0], above + below, 1e-12));
    }
}

void one_vector_may_take_both_expansions() {
    for (double z = 0.01; z < 8; z *= 1.3) {
        const double orders[kLanes] = {4, 4}, arguments[kLanes] = {z, z + 10};
        double ratios[kLanes];
        signed_gamma_tails(orders, arguments, 1, ratios);
        const auto density = [](double x) { return std::pow(x, 4) * std::exp(-x); };
        CHECK(is_close(ratios[0] * density(z), 6 * poisson(z, 4, 100), 1e-13));
        CHECK(is_close(-ratios[1] * density(z + 10), 6 * poisson(z + 10, 0, 4), 1e-13));
    }
}

void an_item_has_the_same_bits_in_any_batch() {
    for (const std::size_t count : {1, 7, 127, 128, 129, 300}) {
        std::vector<double> scales, shapes;
        for (std::size_t item = 0; item < count; ++item) {
            scales.push_back(std::exp(3 + 4 * std::sin(1.7 * item)));
            shapes.push_back(1.75 + 1.25 * std::sin(2.9 * item));
        }
        const std::vector<double> together = damage_of(two_slopes(), scales, shapes);
        for (std::size_t item = 0; item < count; ++item) {
            CHECK(together[item] == damage_of(two_slopes(), {scales[item]}, {shapes[item]})[0]);
        }
    }
}

void only_a_vanishing_scale_does_no_damage() {
    const double infinity = std::numeric_limits<double>::infinity();
    const std::vector<double> damage = damage_of(two_slopes(), {0, 5e-324, 1e-250, std::nan(""), infinity}, {1});
    CHECK(damage[0] == 0 && damage[1] == 0 && damage[2] == 0);
    CHECK(std::isnan(damage[3]) && std::isnan(damage[4]));
}

int main() {
    one_vector_may_take_both_expansions();
    for (const InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        one_slope_is_the_complete_gamma_function();
        exponential_ranges_have_an_elementary_form();
        an_item_has_the_same_bits_in_any_batch();
        only_a_vanishing_scale_does_no_damage();
    }
}
