// A sum that does not depend on the order of its terms: a fixed-point number of 512 bits.
//
// Stored rainflow states hold these digits, so their number, size and unit must never change.
#pragma once

#include <cstddef>
#include <cstdint>

#include "shared/dispatch.hpp"

namespace hullfatigue {

// Digit i counts units of 2^(32 i - 320). Two sums add digit by digit, and may then have digits above 2^32.
constexpr std::size_t kSumDigits = 16;
constexpr int kDigitBits = 32;
constexpr double kDigitBase = 0x1p32, kSumUnit = 0x1p-320;

// Leaves room for 2^53 terms.
constexpr double kLargestTerm = 0x1p128;

// Adds `weight`, a power of two, times each of up to 2^20 terms, none negative. Each is rounded to the unit and no
// further. `terms` has room for a whole number of vectors, and is used up. Returns false if a term is too large.
template <InstructionSet>
bool add_to_digits(double* terms, std::size_t count, double weight, std::int64_t* digits);

// The same, with the digits carried. Throws std::overflow_error if a term is too large.
void add_exactly(double* terms, std::size_t count, double weight, std::int64_t* digits);

// Brings every digit but the last from 0 to under 2^32, which is the one form that each value has. Returns the value.
double carry_sum(std::int64_t* digits);

}  // namespace hullfatigue
