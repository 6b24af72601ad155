#include "principal_stress.hpp"

#include <algorithm>
#include <cmath>

#include "rao_screen.hpp"

namespace hullfatigue {
namespace {

constexpr std::size_t kOperationsPerPoint = 200;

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
                const auto is_stressed = [&](const double* values) {
                    return values &&
                           std::any_of(values + first, values + first + numbers, [](double v) { return v != 0; });
                };
                const bool free_edge = batch.free_edges[detail],
                           near_normal = !std::isnan(batch.weld_normals_rad[detail]);
                const double twice = near_normal ? 2 * batch.weld_normals_rad[detail] : 0;
                double* amplitudes = batch.amplitudes + detail * batch.points;
                const bool valid = free_edge
                                       ? axial_stress(batch.sx + first, batch.points, amplitudes)
                                       : kernel({batch.sx + first, batch.sy + first, batch.txy + first, batch.points,
                                                 near_normal, std::cos(twice), std::sin(twice), amplitudes});
                if (!valid) amplitudes[0] = std::nan("");
                batch.ignored[detail] = free_edge && (is_stressed(batch.sy) || is_stressed(batch.txy));
            }
        });
}

}  // namespace hullfatigue
