#include "spectral/range_quadrature.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

// Gauss-Legendre, from 0 to 1.
constexpr double kNodes[kPanelPoints] = {
    0.005299532504175031, 0.0277124884633837, 0.06718439880608412, 0.1222977958224985,
    0.19106187779867811,  0.2709916111713863, 0.35919822461037054, 0.4524937450811813,
    0.5475062549188188,   0.6408017753896295, 0.7290083888286136,  0.8089381222013219,
    0.8777022041775016,   0.9328156011939159, 0.9722875115366163,  0.994700467495825};
constexpr double kWeights[kPanelPoints] = {
    0.013576229705877088, 0.031126761969323728, 0.0475792558412463,   0.062314485627767036,
    0.07479799440828835,  0.08457825969750132,  0.09130170752246182,  0.09472530522753432,
    0.09472530522753432,  0.09130170752246182,  0.08457825969750132,  0.07479799440828835,
    0.062314485627767036, 0.0475792558412463,   0.031126761969323728, 0.013576229705877088};

constexpr double kUnderflow = 708;

template <std::size_t Octaves>
void sum_octaves(const RayleighSums& sums, std::size_t first) {
    const Vec inverse = 1 / load(sums.variances + first);
    Vec totals[Octaves] = {};
    for (std::size_t panel = 0; panel < sums.points; panel += kPanelPoints) {
        if (!any(sums.squares[panel] * inverse < kUnderflow)) break;
        Vec densities[kPanelPoints];
        for (std::size_t point = 0; point < kPanelPoints; ++point) {
            densities[point] = exp(-sums.squares[panel + point] * inverse);
        }
        for (std::size_t point = 0; point < kPanelPoints; ++point) {
            Vec density = densities[point];
#pragma GCC unroll 12
            for (std::size_t octave = 0; octave < Octaves; ++octave, density *= density) {
                totals[octave] += sums.weights[panel + point] * density;
            }
        }
    }
    for (std::size_t octave = 0; octave < Octaves; ++octave) {
        store(sums.damage_per_cycle + octave * sums.padded_count + first,
              totals[octave] * inverse * double(1 << octave));
    }
}

}  // namespace

template <>
void panel_kernel<kThisSet>(const Panel* panels, std::size_t count, double* squares, double* weights) {
    for (const Panel* panel = panels; panel < panels + count; ++panel) {
        const double width = panel->high_mpa - panel->low_mpa;
        for (std::size_t point = 0; point < kPanelPoints; point += kLanes, squares += kLanes, weights += kLanes) {
            const Vec range = panel->low_mpa + width * load(kNodes + point);
            const Vec effective = max(panel->factor * range + panel->offset_mpa, splat(1e-300));
            const Vec damage = exp(panel->segment->slope * log(effective) - panel->segment->ln_a);
            store(squares, range * range / 8);
            store(weights, width / 4 * load(kWeights + point) * range * damage);
        }
    }
}

template <>
void rayleigh_sums_kernel<kThisSet>(const RayleighSums& sums) {
    for (std::size_t first = 0; first < sums.padded_count; first += kLanes) {
        sums.with_octaves ? sum_octaves<kSharedOctaves>(sums, first) : sum_octaves<1>(sums, first);
    }
}

}  // namespace hullfatigue
