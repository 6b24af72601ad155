// Finds where a flexible hull's RAO stands out of the rigid hull's.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hullfatigue {

// The RAOs of some details at one heading.
struct ResonanceSearch {
    const double* rigid;     // [detail, rigid frequency]
    const double* flexible;  // [detail, frequency]
    std::size_t details, rigid_frequencies, frequencies;
    // By frequency: the rigid RAO's point below it, how far it lies towards the next, and the weight of its excess.
    const std::int64_t* below;
    const double *towards_next, *weights;
    // By detail: the point of the largest weighted excess, that excess, and whether it is a whole peak.
    std::int64_t* peaks;
    double* excess;
    bool* found;
};

void find_resonances(const ResonanceSearch& search);

}  // namespace hullfatigue
