#include "wire/scan.hpp"

#include <optional>

namespace hullfatigue {
namespace {

constexpr int kDeepest = 64;

enum WireType { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };

WireType wire_type_of(WireKind kind) {
    if (kind == WireKind::varint) return kVarint;
    if (kind == WireKind::fixed64) return kFixed64;
    return kind == WireKind::fixed32 ? kFixed32 : kDelimited;
}

std::optional<std::uint64_t> take_varint(std::string_view& bytes) {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
        const auto byte = static_cast<unsigned char>(bytes.front());
        bytes.remove_prefix(1);
        value |= std::uint64_t(byte & 0x7f) << shift;
        if (byte < 0x80) return value;
    }
    return std::nullopt;
}

// A varint's value is of no interest, and comes back empty.
std::optional<std::string_view> take_value(std::string_view& bytes, std::uint64_t type) {
    std::optional<std::uint64_t> size;
    if (type == kFixed64) size = 8;
    if (type == kFixed32) size = 4;
    if (type == kDelimited) size = take_varint(bytes);
    if (type == kVarint && take_varint(bytes)) size = 0;
    if (!size || *size > bytes.size()) return std::nullopt;
    const std::string_view value = bytes.substr(0, *size);
    bytes.remove_prefix(*size);
    return value;
}

// False once the scan is to end.
bool scan_message(const WireSchema& schema, std::size_t message, std::string_view bytes, int depth, WireScan& scan) {
    const auto& fields = schema.at(message);
    while (!bytes.empty()) {
        const auto tag = take_varint(bytes);
        const auto value = tag ? take_value(bytes, *tag & 7) : std::nullopt;
        if (!value || *tag < 8 || depth > kDeepest) return scan.well_formed = false;
        const std::uint64_t number = *tag >> 3, type = *tag & 7;
        const auto found = fields.find(number);
        const WireField* field = found == fields.end() ? nullptr : &found->second;
        // A list of numbers may be packed into one delimited value.
        if (!field || !(type == wire_type_of(field->kind) || (type == kDelimited && field->repeated))) {
            scan.unknown_field = {number};
            return false;
        }
        scan.entries += field->kind == WireKind::varint && field->repeated ? value->size() + 1 : type == kDelimited;
        if (field->kind == WireKind::message && !scan_message(schema, field->message, *value, depth + 1, scan)) {
            if (scan.well_formed) scan.unknown_field.insert(scan.unknown_field.begin(), number);
            return false;
        }
    }
    return true;
}

}  // namespace

WireScan scan_wire(const WireSchema& schema, std::string_view bytes) {
    WireScan scan;
    scan_message(schema, 0, bytes, 0, scan);
    return scan;
}

}  // namespace hullfatigue
