// The small matrix product behind spectral moments.
//
// BLAS would do, but its rounding changes with batch size and thread count, and results here must not.
#pragma once

#include <cstddef>

#include "shared/dispatch.hpp"

namespace hullfatigue {

// product[rows, columns] = left[rows, inner] right[inner, columns]. All row-major; columns is a padded count.
struct MatrixProduct {
    const double* left;
    const double* right;
    double* product;
    std::size_t rows, inner, columns;
};

template <InstructionSet>
void multiply_kernel(const MatrixProduct& job);

}  // namespace hullfatigue
