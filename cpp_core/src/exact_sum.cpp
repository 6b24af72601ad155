#include "exact_sum.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

namespace hullfatigue {
namespace {

__extension__ using Wide = unsigned __int128;

constexpr int kDigitBits = 32;
constexpr std::int64_t kDigitMask = (std::int64_t{1} << kDigitBits) - 1;
constexpr int kUnitExponent = -320;
constexpr int kFractionBits = 52;
constexpr int kExponentBias = 1023;
// The digits above those that a term can start in take its length, and the carries.
constexpr std::size_t kDigitsOfWide = 4, kStartingDigits = kSumDigits - kDigitsOfWide;

}  // namespace

void add_exactly(const double* terms, std::size_t count, double weight, std::int64_t* digits) {
    constexpr std::uint64_t kLeadingOne = std::uint64_t{1} << kFractionBits;
    const int shift_less_exponent = std::ilogb(weight) - kExponentBias - kFractionBits - kUnitExponent;
    Wide sums[kStartingDigits] = {};
    for (std::size_t index = 0; index < count; ++index) {
        std::uint64_t bits;
        std::memcpy(&bits, terms + index, sizeof bits);
        const int shift = int(bits >> kFractionBits) + shift_less_exponent;
        if (shift >= int(kStartingDigits) * kDigitBits) throw std::overflow_error("a term is too large for the sum");
        const std::uint64_t mantissa = shift < 0 ? 0 : (bits & (kLeadingOne - 1)) | kLeadingOne;
        const unsigned place = std::max(shift, 0);
        sums[place / kDigitBits] += Wide{mantissa} * (std::uint64_t{1} << place % kDigitBits);
    }
    for (std::size_t start = 0; start < kStartingDigits; ++start) {
        for (std::size_t digit = 0; digit < kDigitsOfWide; ++digit) {
            digits[start + digit] += std::int64_t(sums[start] >> kDigitBits * digit & kDigitMask);
        }
    }
    carry_sum(digits);
}

double carry_sum(std::int64_t* digits) {
    double sum = 0, unit = std::ldexp(1.0, kUnitExponent);
    for (std::size_t digit = 0; digit < kSumDigits; ++digit, unit *= double(kDigitMask + 1)) {
        if (digit + 1 < kSumDigits) {
            digits[digit + 1] += digits[digit] >> kDigitBits;
            digits[digit] &= kDigitMask;
        }
        sum += double(digits[digit]) * unit;
    }
    return sum;
}

}  // namespace hullfatigue
