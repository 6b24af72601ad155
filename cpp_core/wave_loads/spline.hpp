// Cubic splines with not-a-knot ends, set up once for many sets of values.
#pragma once

#include <cstddef>
#include <vector>

namespace hullfatigue {

// A knot, and its row of the factorised equations for the curvatures.
struct Knot {
    double x, inverse_step, lower, inverse_pivot, upper;
};

struct Knots {
    const Knot* knots;
    std::size_t count;
    bool is_cubic;
    double first_ratio, last_ratio;  // of an end's step to its neighbour
};

// The weights of the values and curvatures at the two knots around a place.
struct SplinePlace {
    std::size_t knot;
    double value, next_value, curvature, next_curvature;
};

class Spline {
  public:
    // At least two rising knots. If it is not cubic, it joins them by straight lines.
    Spline(const std::vector<double>& x, bool is_cubic);

    Knots knots() const { return {knots_.data(), knots_.size(), is_cubic_, first_ratio_, last_ratio_}; }
    // Beyond its ends the spline keeps its value.
    SplinePlace place(double x) const;

  private:
    std::vector<Knot> knots_;
    bool is_cubic_;
    double first_ratio_ = 0, last_ratio_ = 0;
};

// Unnamed, since kernels use these on vectors.
namespace {

template <class Value>
void find_curvatures(const Knots& spline, const Value* values, Value* curvatures, std::size_t stride = 1) {
    const std::size_t last = spline.count - 1;
    const auto at = [&](std::size_t knot) -> Value& { return curvatures[knot * stride]; };
    for (std::size_t knot = 0; knot <= last; ++knot) at(knot) = Value{};
    if (!spline.is_cubic) return;
    Value slope = (values[stride] - values[0]) * spline.knots[0].inverse_step;
    for (std::size_t index = 1; index < last; ++index) {
        const Knot& knot = spline.knots[index];
        const Value next_slope = (values[(index + 1) * stride] - values[index * stride]) * knot.inverse_step;
        at(index) = (6 * (next_slope - slope) - knot.lower * at(index - 1)) * knot.inverse_pivot;
        slope = next_slope;
    }
    for (std::size_t index = last - 2; index > 0; --index) at(index) -= spline.knots[index].upper * at(index + 1);
    at(0) = at(1) + spline.first_ratio * (at(1) - at(2));
    at(last) = at(last - 1) + spline.last_ratio * (at(last - 1) - at(last - 2));
}

template <class Value>
Value value_at(const SplinePlace& place, const Value* values, const Value* curvatures) {
    return place.value * values[place.knot] + place.next_value * values[place.knot + 1] +
           place.curvature * curvatures[place.knot] + place.next_curvature * curvatures[place.knot + 1];
}

}  // namespace
}  // namespace hullfatigue
