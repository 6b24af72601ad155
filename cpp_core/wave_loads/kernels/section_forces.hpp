// What some waves do to one section. Each lane is one wave.
#pragma once

#include "wave_loads/kernels/complex.hpp"
#include "wave_loads/strips.hpp"

namespace hullfatigue {
namespace {

// With e = exp(k z - i k y sin(heading)), these integrals over both sides. A pair is a real and an imaginary part.
enum SectionValue : std::size_t {
    kPressureUp,            // e n_z, which is real
    kPressureAcross,        // e n_y, which is imaginary
    kPressureRoll,          // e (y n_z - z n_y), which is imaginary
    kPressureOnArea,        // e over the section's area
    kPressureOnAreaMoment,  // e z over the same
    kDiffraction,           // a pair for each potential: the potential times e (n_z - i n_y sin(heading))
    kMasses = kDiffraction + 2 * kPotentials,  // a pair for each added mass
    kSectionValues = kMasses + 2 * kAddedMasses,
};
static_assert(2 * kSectionValues <= kScratchPerStation);

struct SectionWaves {
    Vec number, sine;
    Vec imaginary_sign;  // the table is for positive frequencies; a ship that overtakes the waves takes its conjugate
    // The waves lie close together in the table, so that all lanes can take the same few rows, each with its own
    // weight.
    std::size_t first_row, end_row;
    Vec weights[2 * kTableFrequencies];
};

struct PanelMeans {
    Complex mean, tilt;  // of e, and of e times the place on the panel from -1/2 to 1/2
};

// Exact, since a wave that excites springing may be shorter than a panel. `step` is the change of the exponent.
inline PanelMeans means_between(Complex start, Complex end, Complex step) {
    const Complex middle = 0.5 * (start + end), inverse_step = inverse(step), mean = (end - start) * inverse_step;
    const PanelMeans exact{mean, (middle - mean) * inverse_step};
    const Mask is_short = squared_size(step) < 2e-4;
    if (!any(is_short)) return exact;
    const Complex square = step * step, one{splat(1), {}};
    const Complex short_mean = middle * (one - 1.0 / 12 * square * (one - 0.1 * square));
    const Complex short_tilt = 1.0 / 12 * short_mean * step * (one - 1.0 / 60 * square);
    return {choose(is_short, short_mean, exact.mean), choose(is_short, short_tilt, exact.tilt)};
}

// Also keeps each wet panel's flux, e (n_z - i n_y sin(heading)) times its length.
inline void integrate_pressure(const Section& section, const SectionWaves& waves, Complex* fluxes, Vec* values) {
    const Vec across = -waves.number * waves.sine;
    const auto exponent = [&](double y, double z) { return Complex{waves.number * z, across * y}; };
    Vec up = {}, sideways = {}, roll = {}, through_lids = {}, moment = {};
    Complex end;
    for (std::size_t index = 0; index < section.panel_count; ++index) {
        const auto [y0, z0, y1, z1] = section.panels[index];
        const bool goes_on = index && section.panels[index - 1].y1 == y0 && section.panels[index - 1].z1 == z0;
        const Complex start = goes_on ? end : exp(exponent(y0, z0));
        end = exp(exponent(y1, z1));
        const auto [mean, tilt] = means_between(start, end, exponent(y1 - y0, z1 - z0));
        const double normal_y = z1 - z0, normal_z = y0 - y1, y = (y0 + y1) / 2, z = (z0 + z1) / 2;  // times the length
        if (index >= section.wet_count) {
            through_lids += mean.re * normal_z;
            continue;
        }
        up += mean.re * normal_z;
        sideways += mean.im * normal_y;
        roll += mean.im * (y * normal_z - z * normal_y) - tilt.im * (normal_y * normal_y + normal_z * normal_z);
        moment += (mean.re * z + tilt.re * normal_y) * normal_z;
        fluxes[index] = mean * Complex{splat(normal_z), -waves.sine * normal_y};
    }
    values[kPressureUp] = 2 * up;
    values[kPressureAcross] = 2 * sideways;
    values[kPressureRoll] = 2 * roll;
    // By the divergence theorem.
    values[kPressureOnArea] = 2 * (up + through_lids) / waves.number;
    values[kPressureOnAreaMoment] = (2 * moment - values[kPressureOnArea]) / waves.number;
}

inline void integrate_potentials(const Section& section, const SectionWaves& waves, const Complex* fluxes,
                                 Vec* values) {
    const std::size_t count = section.wet_count;
    Vec totals[kSectionValues - kDiffraction] = {};
    for (std::size_t row = waves.first_row; row < waves.end_row; ++row) {
        const double* runs = section.table + row * row_size(count);
        Vec sums[2 * kPotentials] = {};
        for (std::size_t panel = 0; panel < count; ++panel) {
#pragma GCC unroll 6
            for (std::size_t run = 0; run < 2 * kPotentials; ++run) {
                sums[run] +=
                    runs[run * count + panel] * (run / 2 == kHeavePotential ? fluxes[panel].re : fluxes[panel].im);
            }
        }
        for (std::size_t run = 0; run < 2 * kPotentials; ++run) totals[run] += waves.weights[row] * 2 * sums[run];
        for (std::size_t part = 0; part < 2 * kAddedMasses; ++part) {
            totals[2 * kPotentials + part] += waves.weights[row] * runs[2 * kPotentials * count + part];
        }
    }
    for (std::size_t pair = 0; 2 * pair < kSectionValues - kDiffraction; ++pair) {
        const Complex total{totals[2 * pair], waves.imaginary_sign * totals[2 * pair + 1]};
        const Complex value = pair == kSwayPotential || pair == kRollPotential ? times_i(total) : total;
        values[kDiffraction + 2 * pair] = value.re, values[kDiffraction + 2 * pair + 1] = value.im;
    }
}

}  // namespace
}  // namespace hullfatigue
