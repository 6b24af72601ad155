// The quick reading of a text table's rows, for the client.
#include "text/clean_rows.hpp"

#include "shared/bindings/arrays.hpp"

namespace hullfatigue {
namespace {

py::object clean_rows_of(std::string_view text, char separator, std::optional<char> decimal_mark,
                         const std::vector<CellUse>& uses, std::size_t fewest_cells,
                         const std::vector<std::string>& missing_words) {
    if (separator == '\n' || decimal_mark == '\n') throw py::value_error("a line feed can only end a row");
    const RowFormat format{separator, decimal_mark.value_or(0), uses, fewest_cells, missing_words};
    const std::size_t rows = count_lines(text);
    const auto columns = [&](CellUse use) { return std::size_t(std::count(uses.begin(), uses.end(), use)); };
    // Such short lines cannot be clean, and the room for their cells could be far larger than the text.
    if (rows * std::max(fewest_cells, columns(CellUse::number)) > text.size()) return py::none();
    Doubles numbers(Shape{columns(CellUse::number), rows});
    Array<std::uint8_t> stamps(Shape{columns(CellUse::stamp), rows, kStampBytes});
    const RowOutput output{rows, numbers.mutable_data(), reinterpret_cast<char*>(stamps.mutable_data())};
    const auto longest_stamp = without_gil([&] { return read_clean_rows(text, format, output); });
    if (!longest_stamp) return py::none();
    return py::make_tuple(numbers, stamps, *longest_stamp);
}

}  // namespace

void bind_clean_rows(py::module_& module) {
    py::native_enum<CellUse>(module, "CellUse", "enum.Enum")
        .value("SKIPPED", CellUse::skipped)
        .value("NUMBER", CellUse::number)
        .value("STAMP", CellUse::stamp)
        .finalize();
    module.def("read_clean_rows", &clean_rows_of);
}

}  // namespace hullfatigue
