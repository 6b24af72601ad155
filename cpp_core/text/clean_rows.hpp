// Reads rows of a text table that leave nothing to judge. The client reads any others, a cell at a time.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hullfatigue {

constexpr std::size_t kStampBytes = 48;

enum class CellUse { skipped, number, stamp };

struct RowFormat {
    char separator = ',';       // a space stands for any run of spaces and tabs
    char decimal_mark = '.';    // 0 where only whole numbers are beyond doubt
    std::vector<CellUse> uses;  // one a column; any further cells must be empty
    std::size_t fewest_cells = 0;
    std::vector<std::string> missing_words;  // in lower case; they and an empty cell are NaN
};

// Each has room for `rows` of every column of its use, in the order of the columns.
struct RowOutput {
    std::size_t rows;
    double* numbers;  // [column, row]
    char* stamps;     // [column, row, kStampBytes], filled up with zeros
};

std::size_t count_lines(std::string_view text);

// `text` has `output.rows` lines, each ended by a line feed. Returns the length of the longest stamp, or nothing if
// any line is not clean. Numbers are correctly rounded.
std::optional<std::size_t> read_clean_rows(std::string_view text, const RowFormat& format, const RowOutput& output);

}  // namespace hullfatigue
