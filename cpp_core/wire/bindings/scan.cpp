// The scan of a request before it is parsed.
#include "wire/scan.hpp"

#include "shared/bindings/arrays.hpp"

namespace hullfatigue {

void bind_wire_scan(py::module_& module) {
    struct Scanner {
        WireSchema schema;
    };
    using Fields = std::map<std::uint64_t, std::tuple<WireKind, bool, std::size_t>>;
    py::native_enum<WireKind>(module, "WireKind", "enum.Enum")
        .value("VARINT", WireKind::varint)
        .value("FIXED64", WireKind::fixed64)
        .value("FIXED32", WireKind::fixed32)
        .value("TEXT", WireKind::text)
        .value("MESSAGE", WireKind::message)
        .finalize();
    py::class_<Scanner>(module, "WireScanner")
        .def(py::init([](const std::vector<Fields>& messages) {
            WireSchema schema;
            for (const Fields& fields : messages) {
                auto& message = schema.emplace_back();
                for (const auto& [number, field] : fields) {
                    message[number] = {std::get<0>(field), std::get<1>(field), std::get<2>(field)};
                }
            }
            return Scanner{std::move(schema)};
        }))
        .def("scan", [](const Scanner& scanner, const py::bytes& data) {
            const std::string_view bytes = data;
            const auto work = [&] { return scan_wire(scanner.schema, bytes); };
            // For a small message, getting the GIL back could take far longer than the scan.
            const WireScan scan = bytes.size() < (1 << 19) ? work() : without_gil(work);
            return std::tuple(scan.well_formed, scan.entries, scan.unknown_field);
        });
}

}  // namespace hullfatigue
