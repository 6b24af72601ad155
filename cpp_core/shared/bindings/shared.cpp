// Threads, instruction sets, S-N curves, and quick checks of results.
#include <array>
#include <chrono>
#include <cmath>
#include <memory>

#include "shared/bindings/arrays.hpp"
#include "shared/dispatch.hpp"
#include "shared/execution.hpp"
#include "shared/sn_curve.hpp"

namespace hullfatigue {
namespace {

// NaN is within no limit.
bool all_within(const Doubles& values, double limit) {
    const double* data = values.data();
    double beyond = 0;
    for (py::ssize_t index = 0, size = values.size(); index < size; ++index) {
        beyond = std::abs(data[index]) <= limit ? beyond : 1;
    }
    return beyond == 0;
}

// In (low, high]. For a few values this is many times as quick as NumPy.
bool any_between(const Doubles& values, double low, double high) {
    return std::any_of(values.data(), values.data() + values.size(),
                       [=](double value) { return (low < value) & (value <= high); });
}

// Python runs signal handlers only on its main thread, and only when it has the GIL.
std::function<void()> signal_poll(unsigned long main_thread) {
    using Clock = std::chrono::steady_clock;
    return [main_thread, due = Clock::time_point()]() mutable {
        if (PyThread_get_thread_ident() != main_thread || Clock::now() < due) return;
        const py::gil_scoped_acquire held;
        due = Clock::now() + std::chrono::milliseconds(50);
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    };
}

void bind_execution(py::module_& module) {
    py::register_exception<Cancelled>(module, "CancelledError");
    py::class_<Execution>(module, "Execution")
        .def(py::init([](int threads, std::optional<unsigned long> main_thread) {
                 return std::make_unique<Execution>(threads, main_thread ? signal_poll(*main_thread) : nullptr);
             }),
             "threads"_a, "main_thread"_a = py::none())
        .def("cancel", &Execution::cancel)
        .def("raise_if_cancelled", &Execution::throw_if_cancelled);
    py::native_enum<InstructionSet>(module, "InstructionSet", "enum.Enum")
        .value("PORTABLE", InstructionSet::portable)
        .value("AVX2", InstructionSet::avx2)
        .value("AVX512", InstructionSet::avx512)
        .finalize();
    module.def("supported_instruction_sets", &supported_instruction_sets);
    module.def("active_instruction_set", &active_instruction_set);
    module.def("use_instruction_set", &use_instruction_set);
}

}  // namespace

void bind_shared(py::module_& module) {
    bind_execution(module);
    py::class_<SnCurve>(module, "SnCurve").def(py::init([](const std::vector<std::array<double, 3>>& segments) {
        SnCurve curve;
        for (const auto& [slope, log10_a, lowest_range] : segments) curve.add_segment(slope, log10_a, lowest_range);
        return curve;
    }));
    module.def("all_within", &all_within);
    module.def("any_between", &any_between);
}

}  // namespace hullfatigue
