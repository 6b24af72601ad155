// The core's tests are plain programs, so that they build under sanitizers with no dependency.
#pragma once

#include <cmath>
#include <cstdio>
#include <cstdlib>

#define CHECK(condition)                                                                 \
    do {                                                                                 \
        if (!(condition)) {                                                              \
            std::fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            std::abort();                                                                \
        }                                                                                \
    } while (false)

inline bool is_close(double value, double expected, double relative_tolerance) {
    return std::abs(value - expected) <= relative_tolerance * std::abs(expected);
}
