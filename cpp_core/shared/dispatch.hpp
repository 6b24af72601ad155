// Picks, at run time, which build of the kernels runs.
#pragma once

#include <vector>

namespace hullfatigue {

enum class InstructionSet { portable, avx2, avx512 };

// Those that this processor can run, the fastest last.
std::vector<InstructionSet> supported_instruction_sets();

InstructionSet active_instruction_set();

// For tests and benchmarks. The fastest is active until this is called.
void use_instruction_set(InstructionSet set);

}  // namespace hullfatigue

// A kernel is a function template on InstructionSet, defined under kernels/. This names its active build.
#ifdef HULLFATIGUE_X86_KERNELS
#define HULLFATIGUE_DISPATCH(kernel)                                                      \
    (active_instruction_set() == InstructionSet::avx512 ? &kernel<InstructionSet::avx512> \
     : active_instruction_set() == InstructionSet::avx2 ? &kernel<InstructionSet::avx2>   \
                                                        : &kernel<InstructionSet::portable>)
#else
#define HULLFATIGUE_DISPATCH(kernel) (&kernel<InstructionSet::portable>)
#endif
