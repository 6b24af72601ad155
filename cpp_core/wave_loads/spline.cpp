#include "wave_loads/spline.hpp"

#include <algorithm>

namespace hullfatigue {

Spline::Spline(const std::vector<double>& x, const std::vector<double>& roundness) : knots_(x.size()) {
    for (std::size_t first = 0, knot = 0; knot < x.size(); ++knot) {
        const bool ends = knot + 1 == x.size() || x[knot + 1] == x[knot];
        knots_[knot] = {x[knot], ends ? 0 : 1 / (x[knot + 1] - x[knot]), 0, 0, 0};
        if (!ends) continue;
        if (knot > first + 1) add_piece(first, knot, roundness);
        first = knot + 1;
    }
}

void Spline::add_piece(std::size_t first, std::size_t last, const std::vector<double>& roundness) {
    const auto step = [&](std::size_t knot) { return knots_[knot + 1].x - knots_[knot].x; };
    const auto end_at = [&](std::size_t knot, double ratio) {
        if (roundness[knot] < 1) return SplineEnd{0, 0};
        // Three knots with two free ends give a parabola, whose curvature is constant.
        const bool is_parabola = last == first + 2 && roundness[first] == roundness[last];
        return is_parabola ? SplineEnd{1, 0} : SplineEnd{1 + ratio, -ratio};
    };
    const CubicPiece piece{first, last, end_at(first, step(first) / step(first + 1)),
                           end_at(last, step(last - 1) / step(last - 2))};
    for (std::size_t knot = first + 1; knot < last; ++knot) {
        double lower = step(knot - 1), upper = step(knot), diagonal = 2 * (lower + upper);
        if (knot == first + 1)
            diagonal += step(first) * piece.at_first.next, upper += step(first) * piece.at_first.next_but_one;
        if (knot == last - 1)
            diagonal += step(knot) * piece.at_last.next, lower += step(knot) * piece.at_last.next_but_one;
        knots_[knot].lower = lower;
        knots_[knot].inverse_pivot = roundness[knot] / (diagonal - roundness[knot] * lower * knots_[knot - 1].upper);
        knots_[knot].upper = upper * knots_[knot].inverse_pivot;
    }
    pieces_.push_back(piece);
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
