#include "wave_loads/spline.hpp"

#include <algorithm>

namespace hullfatigue {

Spline::Spline(const std::vector<double>& x, bool is_cubic) : knots_(x.size()) {
    for (std::size_t first = 0, knot = 0; knot < x.size(); ++knot) {
        const bool ends = knot + 1 == x.size() || x[knot + 1] == x[knot];
        knots_[knot] = {x[knot], ends ? 0 : 1 / (x[knot + 1] - x[knot]), 0, 0, 0};
        if (!ends) continue;
        if (is_cubic && knot > first + 1) add_piece(first, knot);
        first = knot + 1;
    }
}

void Spline::add_piece(std::size_t first, std::size_t last) {
    const auto step = [&](std::size_t knot) { return knots_[knot + 1].x - knots_[knot].x; };
    // Three knots give a parabola, whose curvature is constant.
    CubicPiece piece{first, last, 0, 0};
    if (last > first + 2) piece = {first, last, step(first) / step(first + 1), step(last - 1) / step(last - 2)};
    for (std::size_t knot = first + 1; knot < last; ++knot) {
        double lower = step(knot - 1), upper = step(knot), diagonal = 2 * (lower + upper);
        if (knot == first + 1)
            diagonal += step(first) * (1 + piece.first_ratio), upper -= step(first) * piece.first_ratio;
        if (knot == last - 1) diagonal += step(knot) * (1 + piece.last_ratio), lower -= step(knot) * piece.last_ratio;
        const double pivot = diagonal - lower * knots_[knot - 1].upper;
        knots_[knot].lower = lower;
        knots_[knot].inverse_pivot = 1 / pivot;
        knots_[knot].upper = upper / pivot;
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
