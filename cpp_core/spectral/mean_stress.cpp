#include "spectral/mean_stress.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>

#include "spectral/matrix.hpp"

namespace hullfatigue {
namespace {

constexpr std::array<std::size_t, 3> kNodesPerOctave = {8, 32, 128};
constexpr double kTolerance = 5e-10;          // of the damage, for the estimated error of one interpolation
constexpr double kErrorPerDifference = 3e-6;  // Lagrange's remainder, midway between nodes
constexpr double kMostOctaves = 40;           // that the nodes span, for the cells and again for the wave heights
constexpr double kLeastVariance = 1e-200, kGreatestVariance = 1e200;
constexpr double kNegligibleVarianceShare = 1e-30;
constexpr std::size_t kOperationsPerDetail = 200'000, kOperationsPerSeaState = 5000;
constexpr std::size_t kMiddle = kStencil / 2 - 1;  // the node that interpolation counts from

// Binomial coefficients with alternating signs, times a factor.
template <std::size_t Order>
constexpr std::array<double, Order + 1> differences(double factor) {
    std::array<double, Order + 1> taps{factor};
    for (std::size_t index = 0; index < Order; ++index) taps[index + 1] = -taps[index] * (Order - index) / (index + 1);
    return taps;
}

constexpr auto kErrorTaps = differences<kStencil>(kErrorPerDifference);
constexpr auto kBarycentricWeights = differences<kStencil - 1>(-1 / 1307674368000.0);  // over 15!

// Reads a function of the nodes at a fixed distance further on.
struct Shift {
    std::size_t whole_nodes;
    std::array<double, kStencil> taps;

    explicit Shift(double nodes) : whole_nodes(std::size_t(nodes)), taps(kBarycentricWeights) {
        const double position = kMiddle + (nodes - whole_nodes);
        for (std::size_t tap = 0; tap < kStencil; ++tap) {
            for (std::size_t other = 0; other < kStencil; ++other) taps[tap] *= other == tap ? 1 : position - other;
        }
    }
};

struct Spacing {
    std::size_t nodes_per_octave, longest_shift;
    std::vector<double> ratios;  // of each node of an octave to its first
    std::vector<Shift> shifts;   // of each wave height, from the highest
};

// The wave heights that occur, and their weights.
struct Seas {
    std::vector<std::size_t> rows;
    std::vector<double> squares_m2, probabilities;  // the second is [period, height]
    double least_square = std::numeric_limits<double>::max(), greatest_square = 0;
    std::vector<Spacing> spacings;

    Seas(const MeanStressJob& job, std::size_t periods) {
        for (std::size_t row = 0; row < job.heights; ++row) {
            const double *first = job.probabilities + row * periods, square = job.hs_m[row] * job.hs_m[row];
            if (square == 0 || *std::max_element(first, first + periods) == 0) continue;
            rows.push_back(row);
            squares_m2.push_back(square);
            least_square = std::min(least_square, square), greatest_square = std::max(greatest_square, square);
        }
        for (std::size_t period = 0; period < periods; ++period) {
            for (const std::size_t row : rows) probabilities.push_back(job.probabilities[row * periods + period]);
        }
        if (rows.empty()) return;
        const double octaves = std::log2(greatest_square / least_square);
        if (octaves > kMostOctaves) return;
        for (const std::size_t nodes : kNodesPerOctave) {
            Spacing& spacing = spacings.emplace_back(Spacing{nodes, std::size_t(nodes * octaves), {}, {}});
            for (std::size_t node = 0; node < nodes; ++node) spacing.ratios.push_back(std::exp2(-double(node) / nodes));
            for (const double square : squares_m2)
                spacing.shifts.emplace_back(nodes * std::log2(greatest_square / square));
        }
    }
};

// One thread's scratch space, and the detail that it is working on.
class DetailSum {
  public:
    DetailSum(const MomentPlan& plan, const MeanStressJob& job, const Seas& seas, const Execution& execution)
        : plan_(plan), job_(job), seas_(seas), execution_(execution), rates_(plan.cells()), octaves_(plan.cells()) {}

    void operator()(std::size_t detail, const MomentCalculator& moments) {
        job_.damage_rates[detail] = damage_rate(detail, moments);
    }

  private:
    double damage_rate(std::size_t detail, const MomentCalculator& moments) {
        const double factor = job_.stress_factors[detail];
        const Cells cells{moments.moment(0),   moments.moment(1),     plan_.heading_probabilities.data(),
                          plan_.main_headings, padded(plan_.periods), factor};
        span_ = HULLFATIGUE_DISPATCH(place_cells_kernel)(cells, rates_.data(), octaves_.data());
        greatest_ = span_.greatest_m0 * factor * factor * seas_.greatest_square;
        if (span_.cycle_rate == 0 || greatest_ < kLeastVariance) return 0;
        if (!(greatest_ < kGreatestVariance)) return std::numeric_limits<double>::infinity();
        const double least_share = std::exp2(-span_.octaves) * seas_.least_square / seas_.greatest_square;
        quadrature_.prepare(*job_.curves[job_.curve_indices ? job_.curve_indices[detail] : 0],
                            {job_.means_mpa[detail], job_.compression_factors[detail]},
                            greatest_ * std::max(least_share, kNegligibleVarianceShare), greatest_);
        for (std::size_t index = 0; index < seas_.spacings.size() && !job_.by_sea_state; ++index) {
            if (const auto rate = interpolated(seas_.spacings[index])) return *rate;
        }
        return direct(detail, cells);
    }

    // A stencil of nodes comes before the greatest variance: half for each of the two interpolations.
    void integrate_nodes(const Spacing& spacing, std::size_t count) {
        const std::size_t nodes = spacing.nodes_per_octave, block = nodes * kSharedOctaves;
        nodes_.resize(count + block);
        variances_.resize(nodes);
        double variance = greatest_ * std::exp2(double(kStencil) / nodes);
        for (std::size_t first = 0; first < count; first += block, variance /= 1 << kSharedOctaves) {
            for (std::size_t node = 0; node < nodes; ++node) variances_[node] = variance * spacing.ratios[node];
            quadrature_.damage_per_cycle(variances_.data(), nodes, true, nodes_.data() + first);
        }
    }

    std::optional<double> interpolated(const Spacing& spacing) {
        const auto filter = HULLFATIGUE_DISPATCH(filter_kernel);
        const std::size_t heights = seas_.rows.size(), deepest = node_of(span_.octaves, spacing);
        const std::size_t columns = padded(deepest + kStencil);
        const std::size_t reach = padded(deepest + spacing.longest_shift + 2);
        integrate_nodes(spacing, reach + 2 * kStencil);
        by_height_.resize(heights * columns);
        by_period_.resize(plan_.periods * columns);
        for (std::size_t height = 0; height < heights; ++height) {
            const Shift& shift = spacing.shifts[height];
            const double* first = &nodes_[kStencil - 2 * kMiddle + shift.whole_nodes];
            filter(first, shift.taps.data(), kStencil, columns, &by_height_[height * columns]);
        }
        HULLFATIGUE_DISPATCH(multiply_kernel)
        ({seas_.probabilities.data(), by_height_.data(), by_period_.data(), plan_.periods, heights, columns});
        const double rate = HULLFATIGUE_DISPATCH(cell_sum_kernel)(
            {rates_.data(), octaves_.data(), plan_.main_headings, plan_.periods, kMostOctaves,
             double(spacing.nodes_per_octave), by_period_.data(), columns, kBarycentricWeights.data()});

        // Cells below the last node were taken to be on it.
        const double excess = span_.octaves > kMostOctaves ? span_.cycle_rate * nodes_[kStencil + deepest] : 0;
        errors_.resize(reach + kStencil);
        filter(nodes_.data(), kErrorTaps.data(), kErrorTaps.size(), errors_.size(), errors_.data());
        if (excess <= kTolerance * rate && is_within(kTolerance * rate, spacing)) return rate;
        return std::nullopt;
    }

    static std::size_t node_of(double octaves, const Spacing& spacing) {
        return std::size_t(std::min(octaves, kMostOctaves) * spacing.nodes_per_octave);
    }

    // Most details have a small relative error at every node. For the others, each sea state's error is added up.
    bool is_within(double allowed, const Spacing& spacing) {
        const double harmless = allowed / span_.cycle_rate;
        bool everywhere = true;
        for (std::size_t node = 0; node < errors_.size(); ++node) {
            errors_[node] = std::abs(errors_[node]);
            everywhere &= errors_[node] <= kTolerance * nodes_[node + kStencil / 2] + harmless;
        }
        if (everywhere) return true;
        // The second interpolation carries over the errors of the first, from all of its stencil.
        std::array<double, kStencil> taps = Shift(0.5).taps;
        for (double& tap : taps) tap = std::abs(tap);
        carried_errors_.resize(errors_.size() - kStencil);
        HULLFATIGUE_DISPATCH(filter_kernel)(errors_.data(), taps.data(), kStencil, carried_errors_.size(),
                                            carried_errors_.data());
        const std::size_t heights = seas_.rows.size();
        double total = 0;
        for (std::size_t cell = 0; cell < rates_.size(); ++cell) {
            if (rates_[cell] == 0) continue;
            const double* probabilities = &seas_.probabilities[cell % padded(plan_.periods) * heights];
            const double* errors = &carried_errors_[node_of(octaves_[cell], spacing) + 1];
            double error = 0;
            for (std::size_t height = 0; height < heights; ++height) {
                error += probabilities[height] * errors[spacing.shifts[height].whole_nodes];
            }
            total += rates_[cell] * error;
        }
        return total <= allowed;
    }

    double direct(std::size_t detail, const Cells& cells) {
        const std::size_t heights = seas_.rows.size();
        variances_.assign(padded(cells.headings), kLeastVariance);
        nodes_.resize(variances_.size());
        double total = 0;
        for (std::size_t sea = 0; sea < seas_.probabilities.size(); ++sea) {
            if (seas_.probabilities[sea] == 0) continue;
            execution_.throw_if_cancelled();
            const std::size_t period = sea / heights, height = sea % heights;
            for (std::size_t heading = 0; heading < cells.headings; ++heading) {
                const double m0 = cells.m0[heading * cells.padded_periods + period];
                const double variance = m0 * cells.stress_factor * cells.stress_factor * seas_.squares_m2[height];
                variances_[heading] = std::max(variance, kLeastVariance * kNegligibleVarianceShare);
            }
            quadrature_.damage_per_cycle(variances_.data(), variances_.size(), false, nodes_.data());
            for (std::size_t heading = 0; heading < cells.headings; ++heading) {
                const double rate =
                    seas_.probabilities[sea] * rates_[heading * cells.padded_periods + period] * nodes_[heading];
                total += rate;
                if (!job_.by_sea_state) continue;
                job_.by_sea_state[(detail * job_.heights + seas_.rows[height]) * plan_.periods + period] += rate;
                job_.by_heading[detail * cells.headings + heading] += rate;
            }
        }
        return total;
    }

    const MomentPlan& plan_;
    const MeanStressJob& job_;
    const Seas& seas_;
    const Execution& execution_;
    RangeQuadrature quadrature_;
    CellSpan span_{};
    double greatest_ = 0;  // variance, in the highest sea
    Buffer rates_, octaves_, variances_, nodes_, by_height_, by_period_, errors_, carried_errors_;
};

}  // namespace

std::vector<Finding> mean_stress_damage(const MomentPlan& plan, const RaoBatch& raos, const MeanStressJob& job,
                                        const Execution& execution) {
    const Seas seas(job, plan.periods);
    const std::size_t direct = job.by_sea_state ? plan.cells() * job.heights * kOperationsPerSeaState : 0;
    const auto make_visitor = [&]() -> MomentVisitor { return DetailSum(plan, job, seas, execution); };
    return visit_moments(plan, raos, kOperationsPerDetail + direct, make_visitor, execution);
}

}  // namespace hullfatigue
