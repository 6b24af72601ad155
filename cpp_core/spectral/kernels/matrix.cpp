#include "spectral/matrix.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {
namespace {

// Two vectors of sums for each of these rows nearly fill the registers.
constexpr std::size_t kTileRows = kThisSet == InstructionSet::avx512 ? 12 : 6;

template <std::size_t Rows, std::size_t Vectors>
void multiply_tile(const MatrixProduct& job, std::size_t first_row, std::size_t first_column) {
    const std::size_t inner = job.inner, columns = job.columns;
    const double* left = job.left + first_row * inner;
    const double* right = job.right + first_column;
    double* product = job.product + first_row * columns + first_column;
    Vec sums[Rows][Vectors] = {};
    for (std::size_t step = 0; step < inner; ++step, right += columns) {
#pragma GCC unroll 12
        for (std::size_t row = 0; row < Rows; ++row) {
            const Vec factor = splat(left[row * inner + step]);
#pragma GCC unroll 2
            for (std::size_t part = 0; part < Vectors; ++part) sums[row][part] += factor * load(right + part * kLanes);
        }
    }
#pragma GCC unroll 12
    for (std::size_t row = 0; row < Rows; ++row) {
#pragma GCC unroll 2
        for (std::size_t part = 0; part < Vectors; ++part)
            store(product + row * columns + part * kLanes, sums[row][part]);
    }
}

template <std::size_t Rows>
void multiply_rows(const MatrixProduct& job, std::size_t row) {
    for (; row + Rows <= job.rows; row += Rows) {
        std::size_t column = 0;
        for (; column + 2 * kLanes <= job.columns; column += 2 * kLanes) multiply_tile<Rows, 2>(job, row, column);
        if (column < job.columns) multiply_tile<Rows, 1>(job, row, column);
    }
    if constexpr (Rows > 1) multiply_rows<Rows / 2>(job, row);
}

}  // namespace

template <>
void multiply_kernel<kThisSet>(const MatrixProduct& job) {
    multiply_rows<kTileRows>(job, 0);
}

}  // namespace hullfatigue
