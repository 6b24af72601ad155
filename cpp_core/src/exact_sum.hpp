// A sum that does not depend on the order of its terms: a fixed-point number of 512 bits.
//
// Stored rainflow states hold these digits, so their number, size and unit must never change.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hullfatigue {

// Digit i counts units of 2^(32 i - 320). Two sums add digit by digit, and may then have digits above 2^32.
constexpr std::size_t kSumDigits = 16;

// Adds `weight`, a power of two, times each term. No term is negative. Products under 2^-268 count as 0, and one of
// 2^116 or more throws std::overflow_error.
void add_exactly(const double* terms, std::size_t count, double weight, std::int64_t* digits);

// Brings every digit but the last under 2^32, which is the one form that each value has, and returns the value.
double carry_sum(std::int64_t* digits);

}  // namespace hullfatigue
