#include <random>
#include <string>

#include "tests/check.hpp"
#include "wire/scan.hpp"

using namespace hullfatigue;
using namespace std::string_literals;

// message Node { double value = 1; repeated Node children = 2; repeated int64 shape = 3; string name = 4; }
const WireSchema kNode = {{{1, {WireKind::fixed64, false, 0}},
                           {2, {WireKind::message, true, 0}},
                           {3, {WireKind::varint, true, 0}},
                           {4, {WireKind::text, false, 0}}}};

void entries_are_counted() {
    const WireScan scan = scan_wire(kNode, "\x09________\x12\x03\x22\x01_\x12\x00\x1a\x02\x01\x01"s);
    CHECK(scan.well_formed && scan.unknown_field.empty() && scan.entries == 6);
}

void unknown_fields_are_found() {
    CHECK((scan_wire(kNode, "\x12\x02\x28\x01").unknown_field == std::vector<std::uint64_t>{2, 5}));
    CHECK((scan_wire(kNode, "\x08\x01").unknown_field == std::vector<std::uint64_t>{1}));
}

void broken_bytes_are_refused() {
    for (const auto& bytes : {"\x09___"s, "\x12\x05\x22"s, "\x80"s, "\x0b"s, "\x00\x00"s, std::string(20, '\xff')}) {
        CHECK(!scan_wire(kNode, bytes).well_formed);
    }
}

// For the sanitizers, which see any read past the end.
void random_bytes_stay_in_bounds() {
    std::mt19937 random(1);
    const std::string likely = "\x00\x01\x02\x04\x09\x12\x12\x1a\x22\x80\xff"s;
    for (int round = 0; round < 100'000; ++round) {
        std::vector<char> bytes(1 + random() % 16);
        for (char& byte : bytes) byte = likely[random() % likely.size()];
        CHECK(scan_wire(kNode, {bytes.data(), bytes.size()}).entries <= bytes.size());
    }
}

int main() {
    entries_are_counted();
    unknown_fields_are_found();
    broken_bytes_are_refused();
    random_bytes_stay_in_bounds();
}
