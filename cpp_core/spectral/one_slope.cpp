#include "spectral/one_slope.hpp"

namespace hullfatigue {
namespace {

// One thread's visitor, with its scratch space.
class Summer {
  public:
    Summer(const MomentPlan& plan, const OneSlopeJob& job, const Execution& execution)
        : plan_(plan),
          job_(job),
          execution_(execution),
          combined_(job.second_order ? plan.moments * plan.cells() : 0),
          terms_(plan.cells()),
          factors_(plan.cells()) {}

    void operator()(std::size_t detail, const MomentCalculator& calculator) {
        for (std::size_t height = 0; height < job_.hs_m.size(); ++height) {
            execution_.throw_if_cancelled();
            const double* linear = calculator.moment(0);
            add_height(detail, height, job_.second_order ? with_second_order(linear, detail, height) : linear);
            add_wave_band(detail, height, linear);
        }
    }

  private:
    // The moments over Hs^2. The second-order ones go as Hs^4.
    const double* with_second_order(const double* linear, std::size_t detail, std::size_t height) {
        const std::size_t rows = plan_.moments * plan_.main_headings, columns = padded(plan_.periods);
        const double* second_order = job_.second_order + detail * rows * plan_.periods;
        const double hs_squared = job_.hs_m[height] * job_.hs_m[height];
        for (std::size_t row = 0; row < rows; ++row, second_order += plan_.periods) {
            for (std::size_t period = 0, cell = row * columns; period < plan_.periods; ++period, ++cell) {
                combined_[cell] = linear[cell] + hs_squared * second_order[period];
            }
        }
        return combined_.data();
    }

    const OneSlopeCurve& curve_of(std::size_t detail) const {
        return job_.curves[job_.curve_indices ? job_.curve_indices[detail] : 0];
    }

    void add_wave_band(std::size_t detail, std::size_t height, const double* moments) const {
        const std::size_t columns = padded(plan_.periods), cells = plan_.cells();
        const double* weights = curve_of(detail).weights.data() + height * columns;
        double m0 = 0, m2 = 0;
        for (std::size_t main = 0; main < plan_.main_headings; ++main) {
            for (std::size_t period = 0; period < plan_.periods; ++period) {
                const double* cell = moments + main * columns + period;
                const double weight = plan_.heading_probabilities[main] * weights[period];
                m0 += weight * (cell[kM0 * cells] - cell[kHighM0 * cells]);
                m2 += weight * (cell[kM2 * cells] - cell[kHighM2 * cells]);
            }
        }
        job_.wave_band[2 * detail] += m0;
        job_.wave_band[2 * detail + 1] += m2;
    }

    void add_height(std::size_t detail, std::size_t height, const double* moments) {
        const OneSlopeCurve& curve = curve_of(detail);
        const Spectra spectra{moments, plan_.cells(), plan_.cells()};
        const std::size_t columns = padded(plan_.periods), estimators = curve.estimators.size();
        const double* weights = curve.weights.data() + height * columns;
        HULLFATIGUE_DISPATCH(one_slope_kernel)
        (spectra, curve.estimators.front().slope, job_.stress_factors[detail], terms_.data());
        for (std::size_t index = 0; index < estimators; ++index) {
            HULLFATIGUE_DISPATCH(wide_band_kernel)(curve.estimators[index], spectra, factors_.data());
            double total = 0;
            for (std::size_t period = 0; period < plan_.periods; ++period) {
                double over_headings = 0;
                for (std::size_t main = 0, cell = period; main < plan_.main_headings; ++main, cell += columns) {
                    over_headings += plan_.heading_probabilities[main] * terms_[cell] * factors_[cell];
                }
                total += weights[period] * over_headings;
                if (job_.by_sea_state && index == 0) {
                    const std::size_t row = detail * job_.hs_m.size() + height;
                    job_.by_sea_state[row * plan_.periods + period] = weights[period] * over_headings;
                }
            }
            job_.sums[detail * estimators + index] += total;
        }
    }

    const MomentPlan& plan_;
    const OneSlopeJob& job_;
    const Execution& execution_;
    Buffer combined_, terms_, factors_;
};

}  // namespace

std::vector<Finding> one_slope_sums(const MomentPlan& plan, const RaoBatch& raos, const OneSlopeJob& job,
                                    const Execution& execution) {
    const std::size_t factors = job.hs_m.size() * plan.cells() * job.curves.front().estimators.size();
    const auto make_visitor = [&]() -> MomentVisitor { return Summer(plan, job, execution); };
    return visit_moments(plan, raos, factors * kOperationsPerFactor, make_visitor, execution);
}

}  // namespace hullfatigue
