#include "wave_loads/strips.hpp"

#include <algorithm>
#include <complex>

namespace hullfatigue {

Cut cut_at(const StripShip& ship, double x) {
    const CellEdge *first = ship.edges, *last = ship.edges + ship.cell_count;
    if (!(x > first->x)) return {first->x, 0, 1};
    if (x >= last->x) return {last->x, ship.cell_count - 1, 0};
    const CellEdge* fore =
        std::upper_bound(first, last, x, [](double cut, const CellEdge& edge) { return cut < edge.x; });
    return {x, std::size_t(fore - first) - 1, (fore->x - x) / (fore->x - fore[-1].x)};
}

std::size_t strip_operations_per_wave(const SectionTable& table, const StripShip& ship, std::size_t cuts) {
    return 400 * table.panel_count() + ship.cell_count * (900 + 50 * ship.shape_count * ship.shape_count) + 100 * cuts;
}

void strip_loads(const SectionTable& table, const StripJob& job, const Execution& execution) {
    const std::size_t groups = padded(job.wave_count) / kWidestVector;
    const std::size_t operations = kWidestVector * strip_operations_per_wave(table, job.ship, job.cut_count);
    std::size_t most_panels = 0;
    for (const Section& section : table.sections()) most_panels = std::max(most_panels, section.wet_count);
    const std::size_t scratch_size =
        kWidestVector * (kScratchPerStation * job.ship.stations.count + kScratchPerEdge * (job.ship.cell_count + 1) +
                         kScratchPerPanel * most_panels);
    // The kernel is so quick that larger chunks are needed to pay for the scratch space.
    execution.for_each_chunk(groups, operations / 8, [&](std::size_t begin, std::size_t end) {
        Buffer scratch(scratch_size);
        HULLFATIGUE_DISPATCH(strips_kernel)
        (job, begin * kWidestVector, std::min(end * kWidestVector, job.wave_count), scratch.data());
    });
}

void solve_motions(double* rows, std::size_t count) {
    const auto row = [&](std::size_t index) {
        return reinterpret_cast<std::complex<double>*>(rows) + index * (count + 1);
    };
    for (std::size_t step = 0; step < count; ++step) {
        std::size_t pivot = step;
        for (std::size_t other = step + 1; other < count; ++other) {
            if (std::norm(row(other)[step]) > std::norm(row(pivot)[step])) pivot = other;
        }
        if (pivot != step) std::swap_ranges(row(step), row(step + 1), row(pivot));
        const std::complex<double> scale = std::conj(row(step)[step]) / std::norm(row(step)[step]);
        for (std::size_t column = step; column <= count; ++column) row(step)[column] *= scale;
        for (std::size_t other = 0; other < count; ++other) {
            if (other == step) continue;
            const std::complex<double> factor = row(other)[step];
            for (std::size_t column = step; column <= count; ++column) row(other)[column] -= factor * row(step)[column];
        }
    }
}

}  // namespace hullfatigue
