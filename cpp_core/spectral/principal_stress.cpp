#include "spectral/principal_stress.hpp"

#include <algorithm>
#include <cmath>

#include "spectral/rao_screen.hpp"

namespace hullfatigue {
namespace {

constexpr std::size_t kOperationsPerPoint = 200;
constexpr double kOutweighingRatio = 1.5;  // of root mean squares, which is 3 to 8 times the damage

// 0 for no values.
double summed_squares(const double* values, std::size_t first, std::size_t count) {
    double sums[4] = {};  // several, so that no addition waits for the one before
    for (std::size_t index = 0; values && index < count; ++index) {
        sums[index % 4] += values[first + index] * values[first + index];
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

bool axial_stress(const double* sx, std::size_t count, double* amplitudes) {
    for (std::size_t point = 0; point < count; ++point) {
        amplitudes[point] = std::sqrt(sx[2 * point] * sx[2 * point] + sx[2 * point + 1] * sx[2 * point + 1]);
    }
    return std::all_of(amplitudes, amplitudes + count, [](double value) { return value <= kLargestAmplitude; });
}

}  // namespace

void principal_stress_amplitudes(const ComponentBatch& batch, const Execution& execution) {
    const auto kernel = HULLFATIGUE_DISPATCH(principal_stress_kernel);
    const std::size_t numbers = 2 * batch.points;
    execution.for_each_chunk(
        batch.details, batch.points * kOperationsPerPoint, [&](std::size_t begin, std::size_t end) {
            for (std::size_t detail = begin; detail < end; ++detail) {
                const std::size_t first = batch.rows[detail] * numbers;
                const bool free_edge = batch.free_edges[detail],
                           near_normal = !std::isnan(batch.weld_normals_rad[detail]);
                const double twice = near_normal ? 2 * batch.weld_normals_rad[detail] : 0;
                double* amplitudes = batch.amplitudes + detail * batch.points;
                double others = free_edge ? std::max(summed_squares(batch.sy, first, numbers),
                                                     summed_squares(batch.txy, first, numbers))
                                          : 0;
                const bool valid = free_edge
                                       ? axial_stress(batch.sx + first, batch.points, amplitudes)
                                       : kernel({batch.sx + first, batch.sy + first, batch.txy + first, batch.points,
                                                 near_normal, std::cos(twice), std::sin(twice), amplitudes, &others});
                if (!valid) amplitudes[0] = std::nan("");
                batch.ignored[detail] = free_edge && others > 0;
                batch.outweighed[detail] = others > 0 && others > kOutweighingRatio * kOutweighingRatio *
                                                                      summed_squares(amplitudes, 0, batch.points);
            }
        });
}

}  // namespace hullfatigue
