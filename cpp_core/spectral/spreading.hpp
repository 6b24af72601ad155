// Sums a weighted RAO over its headings, for each of a few main headings.
//
// With few main headings it is cheaper to do this before the integral over frequency than after it.
#pragma once

#include <cstddef>

#include "shared/dispatch.hpp"

namespace hullfatigue {

constexpr std::size_t kFewMainHeadings = 4;

struct SpreadingJob {
    const double* squares;      // [heading, frequency]
    const double* multipliers;  // [heading, frequency]
    const double* weights;      // [main heading, heading]
    double* spread;             // [main heading, frequency]
    std::size_t main_headings;  // up to kFewMainHeadings
    std::size_t headings;
    std::size_t stride;                      // from one heading to the next
    std::size_t frequencies;                 // at least the widest vector
    std::size_t first_heading, end_heading;  // all other headings have no weight
};

template <InstructionSet>
void spreading_kernel(const SpreadingJob& job);

}  // namespace hullfatigue
