// Cubic splines with not-a-knot ends, set up once for many sets of values.
#pragma once

#include <cstddef>
#include <vector>

namespace hullfatigue {

// A knot, and its row of the factorised equations for the curvatures.
struct Knot {
    double x, inverse_step, lower, inverse_pivot, upper;
};

// The curvature at an end, as multiples of those at the next two knots.
struct SplineEnd {
    double next, next_but_one;
};

// A run of three knots or more.
struct CubicPiece {
    std::size_t first, last;
    SplineEnd at_first, at_last;
};

struct Knots {
    const Knot* knots;
    std::size_t count;
    const CubicPiece* pieces;
    std::size_t piece_count;
};

// The weights of the values and curvatures at the two knots around a place.
struct SplinePlace {
    std::size_t knot;
    double value, next_value, curvature, next_curvature;
};

class Spline {
  public:
    // At least two rising knots. One that is given twice, away from the ends, is a knuckle. A knot's roundness scales
    // its curvature from 1 down to 0, which gives straight lines. At an end, less than 1 gives no curvature.
    Spline(const std::vector<double>& x, const std::vector<double>& roundness);

    Knots knots() const { return {knots_.data(), knots_.size(), pieces_.data(), pieces_.size()}; }
    // Beyond its ends the spline keeps its value.
    SplinePlace place(double x) const;

  private:
    void add_piece(std::size_t first, std::size_t last, const std::vector<double>& roundness);

    std::vector<Knot> knots_;
    std::vector<CubicPiece> pieces_;
};

// Unnamed, since kernels use these on vectors.
namespace {

template <class Value>
void find_curvatures(const Knots& spline, const Value* values, Value* curvatures, std::size_t stride = 1) {
    const auto at = [&](std::size_t knot) -> Value& { return curvatures[knot * stride]; };
    const auto slope_after = [&](std::size_t knot) {
        return (values[(knot + 1) * stride] - values[knot * stride]) * spline.knots[knot].inverse_step;
    };
    for (std::size_t knot = 0; knot < spline.count; ++knot) at(knot) = Value{};
    for (const CubicPiece* piece = spline.pieces; piece < spline.pieces + spline.piece_count; ++piece) {
        const std::size_t first = piece->first, last = piece->last;
        for (std::size_t index = first + 1; index < last; ++index) {
            const Knot& knot = spline.knots[index];
            at(index) =
                (6 * (slope_after(index) - slope_after(index - 1)) - knot.lower * at(index - 1)) * knot.inverse_pivot;
        }
        for (std::size_t index = last - 2; index > first; --index)
            at(index) -= spline.knots[index].upper * at(index + 1);
        at(first) = piece->at_first.next * at(first + 1) + piece->at_first.next_but_one * at(first + 2);
        at(last) = piece->at_last.next * at(last - 1) + piece->at_last.next_but_one * at(last - 2);
    }
}

template <class Value>
Value value_at(const SplinePlace& place, const Value* values, const Value* curvatures) {
    return place.value * values[place.knot] + place.next_value * values[place.knot + 1] +
           place.curvature * curvatures[place.knot] + place.next_curvature * curvatures[place.knot + 1];
}

}  // namespace
}  // namespace hullfatigue
