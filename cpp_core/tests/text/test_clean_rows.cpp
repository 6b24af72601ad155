#include <cstring>
#include <random>

#include "tests/check.hpp"
#include "text/clean_rows.hpp"

using namespace hullfatigue;

namespace {

struct Read {
    bool is_clean;
    std::vector<double> numbers;
    std::vector<char> stamps;
};

// The text is copied to memory of its own size, so that a sanitizer sees any step beyond it.
Read read(const std::string& text, const RowFormat& format) {
    const std::vector<char> exact(text.begin(), text.end());
    const std::string_view view(exact.data(), exact.size());
    const std::size_t rows = count_lines(view), cells = rows * format.uses.size() + 1;
    Read found{false, std::vector<double>(cells), std::vector<char>(cells * kStampBytes)};
    found.is_clean = read_clean_rows(view, format, {rows, found.numbers.data(), found.stamps.data()}).has_value();
    return found;
}

void test_columns_are_taken_by_their_use() {
    const RowFormat format{';', ',', {CellUse::stamp, CellUse::skipped, CellUse::number}, 3, {"nan"}};
    const Read found = read("\"10:00\"; a b ;-1,5e2\n10:01;;\"NAN\";\n10:02;c; 0,25 \n", format);
    CHECK(found.is_clean && found.numbers[0] == -150 && std::isnan(found.numbers[1]) && found.numbers[2] == 0.25);
    CHECK(std::string(&found.stamps[kStampBytes]) == "10:01");
    for (const char* doubtful : {"1;2;1.5\n", "1;2\n", "1;2;3;4\n", "#1;2;3\n", ";;\n", "1;2;3x\n", "1;\"2;3\n"}) {
        CHECK(!read(doubtful, format).is_clean);
    }
}

void test_numbers_are_those_of_strtod() {
    std::mt19937_64 random(1);
    const RowFormat format{' ', '.', {CellUse::number}, 1, {}};
    for (int trial = 0; trial < 20000; ++trial) {
        char text[64];
        const double value = std::ldexp(double(random() >> 11), int(random() % 240) - 170);
        std::snprintf(text, sizeof text, "%.*e\n", int(random() % 22), trial % 2 ? value : -value);
        const Read found = read(text, format);
        CHECK(found.is_clean && found.numbers[0] == std::strtod(text, nullptr));
    }
}

void test_any_text_stays_within_its_memory() {
    std::mt19937 random(2);
    const std::string signs = "0123456789,,.. \t\n\n\"\"-+eDx;";
    int clean = 0;
    for (int trial = 0; trial < 200000; ++trial) {
        std::string text(random() % 9, ' ');
        for (char& sign : text) sign = signs[random() % signs.size()];
        const RowFormat format{", \t;"[trial % 4], '.', {CellUse(random() % 3), CellUse::number}, 1 + random() % 2, {}};
        clean += read(text + "\n", format).is_clean;
    }
    CHECK(clean > 1000);
}

}  // namespace

int main() {
    test_columns_are_taken_by_their_use();
    test_numbers_are_those_of_strtod();
    test_any_text_stays_within_its_memory();
}
