#include "text/clean_rows.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>

namespace hullfatigue {
namespace {

// A whole number up to 2^53 and a power of ten up to 22 are exact, so their product or quotient is rounded once.
constexpr std::uint64_t kLargestExact = std::uint64_t(1) << 53;
constexpr double kPowersOfTen[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr int kLargestPower = 22, kMostDigits = 19, kMostExponentDigits = 3;
constexpr std::size_t kLongestNumber = 64;

bool is_digit(char c) { return unsigned(c - '0') < 10; }

// Every scan stops at a line feed, which ends the text.
const char* add_digits(const char* at, std::uint64_t& value) {
    for (; is_digit(*at); ++at) value = 10 * value + unsigned(*at - '0');
    return at;
}

bool convert_long_number(const char* begin, const char* end, double& value) {
    char plain[kLongestNumber + 1] = {};
    if (std::size_t(end - begin) > kLongestNumber) return false;
    char* stop = std::transform(begin, end, plain, [](char c) { return c == ',' ? '.' : (c | 32) == 'd' ? 'e' : c; });
#ifdef __cpp_lib_to_chars
    const auto [reached, error] = std::from_chars(plain, stop, value);
    return error == std::errc() && reached == stop;
#else
    char* reached = nullptr;
    value = std::strtod(plain, &reached);
    return reached == stop && std::isfinite(value);
#endif
}

// Returns where the number ends, or null if none starts here.
const char* read_number(const char* at, char decimal_mark, double& value) {
    const bool is_negative = *at == '-';
    at += is_negative | (*at == '+');
    const char* const begin = at;
    std::uint64_t whole = 0;
    at = add_digits(at, whole);
    std::ptrdiff_t digits = at - begin, power = 0;
    if (*at == decimal_mark && decimal_mark) {
        const char* const fraction = at + 1;
        at = add_digits(fraction, whole);
        power = fraction - at;
        digits -= power;
    }
    if (!digits) return nullptr;
    if ((*at | 33) == 'e') {  // or Fortran's d, in either case
        const bool falls = at[1] == '-';
        const char* const first = at + 1 + (falls | (at[1] == '+'));
        std::uint64_t exponent = 0;
        at = add_digits(first, exponent);
        if (at == first || at - first > kMostExponentDigits) return nullptr;
        power += falls ? -std::ptrdiff_t(exponent) : std::ptrdiff_t(exponent);
    }
    if (digits <= kMostDigits && whole <= kLargestExact && std::abs(power) <= kLargestPower) {
        const double exact = double(std::int64_t(whole));
        value = power < 0 ? exact / kPowersOfTen[-power] : exact * kPowersOfTen[power];
    } else if (!convert_long_number(begin, at, value)) {
        return nullptr;
    }
    value = std::copysign(value, 0.5 - is_negative);
    return at;
}

class LineReader {
  public:
    LineReader(const char* text, const RowFormat& format, const RowOutput& output)
        : at_(text), format_(format), output_(output), separator_(format.separator) {}

    std::size_t longest_stamp = 0;

    bool read_line(std::size_t row) {
        skip_blanks();
        if (std::memchr("#%!/`", *at_, 5)) return false;  // it may be a comment
        double* number = output_.numbers + row;
        char* stamp = output_.stamps + row * kStampBytes;
        std::size_t cells = 0;
        is_filled_ = false;
        for (const CellUse use : format_.uses) {
            const bool is_absent = cells && !to_next_cell();
            if (is_absent && (*at_ != '\n' || cells < format_.fewest_cells)) return false;
            cells += !is_absent;
            std::string_view cell;
            if (use == CellUse::number) {
                if (!take_number(*number)) return false;
                number += output_.rows;
            } else if (!take_cell(cell) || (use == CellUse::stamp && !put_stamp(cell, stamp))) {
                return false;
            }
        }
        while (*at_ == separator_ || is_blank(*at_)) ++at_;
        return *at_++ == '\n' && is_filled_;
    }

  private:
    bool is_blank(char c) const { return c == ' ' || (c == '\t' && separator_ != '\t'); }
    bool ends_cell(char c) const { return c == separator_ || c == '\n' || (separator_ == ' ' && c == '\t'); }

    void skip_blanks() {
        while (is_blank(*at_)) ++at_;
    }

    bool to_next_cell() {
        if (*at_ == '\n' || !ends_cell(*at_)) return false;
        ++at_;
        skip_blanks();
        return separator_ != ' ' || *at_ != '\n';
    }

    bool take_number(double& value) {
        if (const char* end = read_number(at_, format_.decimal_mark, value); end && ends_cell(*end)) {
            at_ = end;
            return is_filled_ = true;
        }
        std::string_view cell;
        if (!take_cell(cell)) return false;
        if (!cell.empty() && read_number(cell.data(), format_.decimal_mark, value) == cell.data() + cell.size()) {
            return true;
        }
        value = std::numeric_limits<double>::quiet_NaN();
        const auto is_cell = [&](const std::string& word) {
            const auto same = [](char lower, char c) { return lower == (c >= 'A' && c <= 'Z' ? c | 32 : c); };
            return std::equal(word.begin(), word.end(), cell.begin(), cell.end(), same);
        };
        return cell.empty() || std::any_of(format_.missing_words.begin(), format_.missing_words.end(), is_cell);
    }

    // Without its quotation marks and the blanks at its end.
    bool take_cell(std::string_view& cell) {
        const bool is_quoted = *at_ == '"';
        const char* const begin = at_ += is_quoted;
        while (*at_ != '"' && *at_ != '\n' && (is_quoted || !ends_cell(*at_))) ++at_;
        if ((*at_ == '"') != is_quoted) return false;
        const char* end = at_;
        at_ += is_quoted;
        while (end > begin && is_blank(end[-1])) --end;
        cell = {begin, std::size_t(end - begin)};
        is_filled_ |= !cell.empty();
        return ends_cell(*at_);
    }

    bool put_stamp(std::string_view cell, char*& stamp) {
        if (cell.size() > kStampBytes) return false;
        std::memset(stamp, 0, kStampBytes);
        std::memcpy(stamp, cell.data(), cell.size());
        longest_stamp = std::max(longest_stamp, cell.size());
        stamp += output_.rows * kStampBytes;
        return true;
    }

    const char* at_;
    const RowFormat& format_;
    const RowOutput& output_;
    const char separator_;
    bool is_filled_ = false;
};

}  // namespace

std::size_t count_lines(std::string_view text) {
    std::size_t lines = 0;
    for (std::size_t end = text.find('\n'); end != text.npos; end = text.find('\n', end + 1)) ++lines;
    return lines;
}

std::optional<std::size_t> read_clean_rows(std::string_view text, const RowFormat& format, const RowOutput& output) {
    LineReader reader(text.data(), format, output);
    for (std::size_t row = 0; row < output.rows; ++row) {
        if (!reader.read_line(row)) return std::nullopt;
    }
    return reader.longest_stamp;
}

}  // namespace hullfatigue
