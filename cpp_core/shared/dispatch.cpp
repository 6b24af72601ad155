#include "shared/dispatch.hpp"

#include <algorithm>
#include <atomic>
#include <stdexcept>

namespace hullfatigue {
namespace {

std::atomic<InstructionSet> active{supported_instruction_sets().back()};

}  // namespace

std::vector<InstructionSet> supported_instruction_sets() {
    std::vector<InstructionSet> sets{InstructionSet::portable};
#ifdef HULLFATIGUE_X86_KERNELS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        sets.push_back(InstructionSet::avx2);
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
            __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
            sets.push_back(InstructionSet::avx512);
        }
    }
#endif
    return sets;
}

InstructionSet active_instruction_set() { return active.load(std::memory_order_relaxed); }

void use_instruction_set(InstructionSet set) {
    const auto supported = supported_instruction_sets();
    if (std::find(supported.begin(), supported.end(), set) == supported.end()) {
        throw std::invalid_argument("this processor lacks that instruction set");
    }
    active.store(set);
}

}  // namespace hullfatigue
