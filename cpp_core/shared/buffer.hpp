// Storage laid out for the kernels.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace hullfatigue {

// The widest vector, in doubles. Rows padded to it suit every instruction set.
constexpr std::size_t kWidestVector = 8;

constexpr std::size_t padded(std::size_t count) { return (count + kWidestVector - 1) / kWidestVector * kWidestVector; }

template <class T>
struct CacheLineAllocator {
    using value_type = T;
    static constexpr std::align_val_t kAlignment{64};

    CacheLineAllocator() = default;
    template <class Other>
    CacheLineAllocator(const CacheLineAllocator<Other>&) {}

    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
    void deallocate(T* data, std::size_t) { ::operator delete(data, kAlignment); }
    bool operator==(const CacheLineAllocator&) const { return true; }
    bool operator!=(const CacheLineAllocator&) const { return false; }
};

using Buffer = std::vector<double, CacheLineAllocator<double>>;

// A copy of a row-major matrix, each row filled up with zeros to a whole number of vectors.
inline Buffer padded_rows(const double* matrix, std::size_t rows, std::size_t columns) {
    Buffer copy(rows * padded(columns));
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            copy[row * padded(columns) + column] = matrix[row * columns + column];
        }
    }
    return copy;
}

}  // namespace hullfatigue
