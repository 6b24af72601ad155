#include "rainflow/exact_sum.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {

template <>
bool add_to_digits<kThisSet>(double* terms, std::size_t count, double weight, std::int64_t* digits) {
    for (; count % kLanes; ++count) terms[count] = 0;
    Vec largest = {};
    for (std::size_t first = 0; first < count; first += kLanes) {
        const Vec term = load(terms + first) * weight;
        store(terms + first, term);
        largest = max(largest, term);
    }
    if (any(largest >= kLargestTerm)) return false;
    int digit = 0;
    double unit = kSumUnit;
    for (; any(largest >= unit * kDigitBase); ++digit) unit *= kDigitBase;

    // From the highest digit down, every term gives up its whole units. They have 33 bits, so their sum is exact.
    for (; digit >= 0; --digit, unit /= kDigitBase) {
        const double rounder = 0x1.8p52 * unit;
        Vec units = {};
        Bits rests = {};
        for (std::size_t first = 0; first < count; first += kLanes) {
            const Vec term = load(terms + first), whole = (term + rounder) - rounder, rest = term - whole;
            store(terms + first, rest);
            units += whole;
            rests |= Bits(rest);
        }
        digits[digit] += std::int64_t(sum(units) / unit);
        if (!any(rests != 0)) break;
    }
    return true;
}

}  // namespace hullfatigue
