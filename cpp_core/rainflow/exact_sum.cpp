#include "rainflow/exact_sum.hpp"

#include <stdexcept>

namespace hullfatigue {

void add_exactly(double* terms, std::size_t count, double weight, std::int64_t* digits) {
    if (!HULLFATIGUE_DISPATCH(add_to_digits)(terms, count, weight, digits)) {
        throw std::overflow_error("a term is too large for the sum");
    }
    carry_sum(digits);
}

double carry_sum(std::int64_t* digits) {
    double sum = 0, unit = kSumUnit;
    for (std::size_t digit = 0; digit < kSumDigits; ++digit, unit *= kDigitBase) {
        if (digit + 1 < kSumDigits) {
            digits[digit + 1] += digits[digit] >> kDigitBits;
            digits[digit] &= std::int64_t(kDigitBase) - 1;
        }
        sum += double(digits[digit]) * unit;
    }
    return sum;
}

}  // namespace hullfatigue
