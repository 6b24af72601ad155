#include <cmath>
#include <vector>

#include "spectral/damage.hpp"
#include "spectral/matrix.hpp"
#include "tests/check.hpp"

using namespace hullfatigue;

void product_matches_plain_loops_for_every_tile_shape() {
    for (std::size_t rows = 1; rows <= 26; ++rows) {
        const std::size_t inner = 5, columns = 8 * (1 + rows % 3);
        Buffer left(rows * inner), right(inner * columns), product(rows * columns);
        for (std::size_t i = 0; i < left.size(); ++i) left[i] = double(i % 7);
        for (std::size_t i = 0; i < right.size(); ++i) right[i] = double(i % 11);
        HULLFATIGUE_DISPATCH(multiply_kernel)({left.data(), right.data(), product.data(), rows, inner, columns});
        for (std::size_t i = 0; i < product.size(); ++i) {
            double expected = 0;
            for (std::size_t k = 0; k < inner; ++k)
                expected += left[i / columns * inner + k] * right[k * columns + i % columns];
            CHECK(product[i] == expected);
        }
    }
}

// Threads share a new table, and so fit its pieces at once. One slope has a closed form.
void threads_filling_one_table_agree_with_the_closed_form() {
    const double hs_m[] = {1, 4}, probabilities[] = {0.75, 0.25};
    SnCurve curve;
    curve.add_segment(3, 12, 0);
    const DamageTable table(curve, hs_m, probabilities, 2, 1);
    const Execution execution(4);
    execution.for_each_chunk(4000, 1'000'000, [&](std::size_t begin, std::size_t end) {
        CellWorkspace workspace(kWidestVector);
        for (std::size_t item = begin; item < end; ++item) {
            const double m0[kWidestVector] = {2}, m2[kWidestVector] = {0.5}, certain = 1;
            const double factor = std::exp(double(item % 200) / 2 - 50);
            const double cycles_per_s = 0.5 / (2 * M_PI), mean_hs_cubed = 0.75 + 0.25 * 64;
            const double expected = cycles_per_s * std::pow(4 * factor, 3) * mean_hs_cubed * std::tgamma(2.5) / 1e12;
            const Cells cells{m0, m2, &certain, 1, kWidestVector, factor};
            CHECK(is_close(table.damage_rate(cells, workspace, execution), expected, 1e-9));
        }
    });
}

template <class Work>
bool is_cancelled(Work work) {
    try {
        work();
    } catch (const Cancelled&) {
        return true;
    }
    return false;
}

// On the largest grids, one detail alone takes seconds.
void cancellation_is_seen_within_a_detail() {
    const double one = 1, moments[kWidestVector] = {1};
    SnCurve curve;
    curve.add_segment(3, 12, 0);
    const DamageTable table(curve, &one, &one, 1, 1);
    const Cells cells{moments, moments, &one, 1, kWidestVector, 1};
    CellWorkspace workspace(kWidestVector);
    Execution execution(1);
    execution.cancel();
    double by_sea_state = 0, by_heading = 0;
    CHECK(is_cancelled([&] { table.damage_rate(cells, workspace, execution); }));
    CHECK(is_cancelled([&] { table.add_breakdown(cells, &by_sea_state, &by_heading, execution); }));
}

int main() {
    cancellation_is_seen_within_a_detail();
    for (const InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        product_matches_plain_loops_for_every_tile_shape();
        threads_filling_one_table_agree_with_the_closed_form();
    }
}
