// Looks over a protobuf message's bytes before they are parsed. The parser would drop fields that it does not know,
// and takes a hundred times their size in memory for bytes that are all empty nested messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

namespace hullfatigue {

enum class WireKind { varint, fixed64, fixed32, text, message };

struct WireField {
    WireKind kind;
    bool repeated;
    std::size_t message;  // for a nested message, its place in the schema
};

// The fields of each message type, by number. The first type is that of the whole.
using WireSchema = std::vector<std::map<std::uint64_t, WireField>>;

struct WireScan {
    bool well_formed = true;
    // Nested messages, strings, and bytes of packed whole numbers: whatever grows when parsed.
    std::size_t entries = 0;
    // The field numbers down to the first field that the schema lacks, or has with another type. The scan ends there.
    std::vector<std::uint64_t> unknown_field;
};

WireScan scan_wire(const WireSchema& schema, std::string_view bytes);

}  // namespace hullfatigue
