#include "wave_loads/spline.hpp"

#include <algorithm>

namespace hullfatigue {

Spline::Spline(const std::vector<double>& x, bool is_cubic) : knots_(x.size()), is_cubic_(is_cubic && x.size() > 2) {
    const std::size_t last = x.size() - 1;
    const auto step = [&](std::size_t knot) { return x[knot + 1] - x[knot]; };
    for (std::size_t knot = 0; knot <= last; ++knot)
        knots_[knot] = {x[knot], knot < last ? 1 / step(knot) : 0, 0, 0, 0};
    // Three knots give a parabola, whose curvature is constant.
    if (last > 2) first_ratio_ = step(0) / step(1), last_ratio_ = step(last - 1) / step(last - 2);
    for (std::size_t knot = 1; knot < last; ++knot) {
        double lower = step(knot - 1), upper = step(knot), diagonal = 2 * (lower + upper);
        if (knot == 1) diagonal += step(0) * (1 + first_ratio_), upper -= step(0) * first_ratio_;
        if (knot == last - 1) diagonal += step(knot) * (1 + last_ratio_), lower -= step(knot) * last_ratio_;
        const double pivot = diagonal - lower * knots_[knot - 1].upper;
        knots_[knot].lower = lower;
        knots_[knot].inverse_pivot = 1 / pivot;
        knots_[knot].upper = upper / pivot;
    }
}

SplinePlace Spline::place(double x) const {
    const auto next = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, x,
                                       [](double wanted, const Knot& knot) { return wanted < knot.x; });
    const double step = next->x - next[-1].x, gone = std::clamp((x - next[-1].x) / step, 0.0, 1.0), left = 1 - gone;
    const double scale = step * step / 6;
    return {std::size_t(next - knots_.begin()) - 1, left, gone, scale * left * (left * left - 1),
            scale * gone * (gone * gone - 1)};
}

}  // namespace hullfatigue
