#include "principal_stress.hpp"

#include <algorithm>
#include <cmath>

#include "rao_screen.hpp"

namespace hullfatigue {
namespace {

constexpr std::size_t kOperationsPerPoint = 200;
constexpr double kOutweighingRatio = 2;

// Of complex values, or 0 for none.
double largest_square(const double* values, std::size_t first, std::size_t count) {
    double largest = 0;
    for (std::size_t at = first; values && at < first + 2 * count; at += 2) {
        largest = std::max(largest, values[at] * values[at] + values[at + 1] * values[at + 1]);
    }
    return largest;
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
                double other_square = free_edge ? std::max(largest_square(batch.sy, first, batch.points),
                                                           largest_square(batch.txy, first, batch.points))
                                                : 0;
                const bool valid =
                    free_edge ? axial_stress(batch.sx + first, batch.points, amplitudes)
                              : kernel({batch.sx + first, batch.sy + first, batch.txy + first, batch.points,
                                        near_normal, std::cos(twice), std::sin(twice), amplitudes, &other_square});
                if (!valid) amplitudes[0] = std::nan("");
                batch.ignored[detail] = free_edge && other_square > 0;
                const double limit = std::sqrt(other_square) / kOutweighingRatio;
                batch.outweighed[detail] =
                    std::all_of(amplitudes, amplitudes + batch.points, [&](double value) { return value < limit; });
            }
        });
}

}  // namespace hullfatigue
