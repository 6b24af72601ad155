// The only file that knows Python. It checks shapes, which the core trusts, and releases the GIL.
#include <pybind11/native_enum.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstring>
#include <memory>
#include <optional>
#include <string>

#include "exact_sum.hpp"
#include "mean_stress.hpp"
#include "one_slope.hpp"
#include "principal_stress.hpp"
#include "rainflow.hpp"
#include "resonance.hpp"
#include "spectral.hpp"
#include "weibull.hpp"
#include "wire_scan.hpp"

namespace py = pybind11;
using namespace pybind11::literals;

namespace hullfatigue {
namespace {

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Doubles = Array<double>;
using Indices = Array<std::int64_t>;
using Shape = std::vector<std::size_t>;

constexpr std::size_t kAnyLength = std::size_t(-1);

void require_shape(const py::array& array, std::initializer_list<std::size_t> shape, const char* name) {
    const auto matches = [](std::size_t wanted, py::ssize_t given) {
        return wanted == kAnyLength || wanted == std::size_t(given);
    };
    if (!std::equal(shape.begin(), shape.end(), array.shape(), array.shape() + array.ndim(), matches)) {
        throw py::value_error(std::string(name) + " has the wrong shape " + std::string(py::str(array.attr("shape"))));
    }
}

const std::int64_t* checked_indices(const Indices& indices, std::size_t count, std::size_t end, const char* name) {
    require_shape(indices, {count}, name);
    if (std::any_of(indices.data(), indices.data() + count, [&](std::int64_t i) { return std::size_t(i) >= end; })) {
        throw py::index_error(std::string(name) + " is out of range");
    }
    return indices.data();
}

Doubles zeros(const Shape& shape) {
    Doubles array(shape);
    std::fill_n(array.mutable_data(), array.size(), 0.0);
    return array;
}

template <class Work>
auto without_gil(Work work) {
    const py::gil_scoped_release released;
    return work();
}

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

void bind_weibull(py::module_& module) {
    py::class_<SnCurve>(module, "SnCurve").def(py::init([](const std::vector<std::array<double, 3>>& segments) {
        SnCurve curve;
        for (const auto& [slope, log10_a, lowest_range] : segments) curve.add_segment(slope, log10_a, lowest_range);
        return curve;
    }));
    module.def(
        "weibull_damage_per_cycle",
        [](const SnCurve& curve, const Doubles& ranges_mpa, const Doubles& shapes, const Execution& execution,
           const std::optional<Doubles>& levels) {
            const std::size_t count = ranges_mpa.size();
            require_shape(ranges_mpa, {count}, "ranges_mpa");
            if (shapes.size() != 1) require_shape(shapes, {count}, "shapes");
            Doubles damage(count);
            WeibullBatch batch{curve.segments.data(), curve.segments.size(), ranges_mpa.data(),
                               shapes.data(),         shapes.size() == 1,    count,
                               damage.mutable_data()};
            if (levels) {
                batch.levels = levels->data();
                batch.one_level = levels->size() == 1;
                if (!batch.one_level) require_shape(*levels, {count}, "levels");
            }
            without_gil([&] { weibull_damage_per_cycle(batch, execution); });
            return damage;
        },
        "curve"_a, "ranges_mpa"_a, "shapes"_a, "execution"_a, "levels"_a = py::none());
}

RaoScreen make_screen(const Doubles& weights, const Doubles& end_weights, const Indices& suspects,
                      const Doubles& positions, bool remove_spikes, const std::vector<double>& area_weights,
                      const std::vector<std::size_t>& high_starts) {
    require_shape(weights, {2, kAnyLength, kAnyLength}, "weights");
    const std::size_t headings = weights.shape(1), frequencies = weights.shape(2), count = positions.size();
    require_shape(end_weights, {2, headings, 2}, "end_weights");
    if (!area_weights.empty() && area_weights.size() != frequencies) {
        throw py::value_error("area_weights must be empty, or have one value a frequency");
    }
    if (!high_starts.empty() && high_starts.size() != headings) {
        throw py::value_error("high_starts must be empty, or have one value a heading");
    }
    const std::int64_t* points = checked_indices(suspects, 3 * count, headings * frequencies, "suspects");
    std::vector<SuspectPoint> list;
    for (std::size_t index = 0; index < count; ++index, points += 3) {
        list.push_back({std::size_t(points[0]), std::size_t(points[1]), std::size_t(points[2]), positions.at(index)});
    }
    return {headings, frequencies,   weights.data(0), weights.data(1), end_weights.data(),
            list,     remove_spikes, area_weights,    high_starts};
}

MomentPlan make_plan(const RaoScreen& screen, const std::optional<Doubles>& refinement, const Doubles& encounter,
                     const Doubles& waves, const Doubles& spreading, const Doubles& probabilities) {
    require_shape(waves, {refinement ? kAnyLength : screen.frequencies(), kAnyLength}, "waves");
    const std::size_t frequencies = waves.shape(0), periods = waves.shape(1), mains = probabilities.size();
    require_shape(encounter, {kAnyLength, screen.headings(), frequencies}, "encounter");
    require_shape(spreading, {mains, screen.headings()}, "spreading");
    if (refinement) require_shape(*refinement, {screen.frequencies(), frequencies}, "refinement");
    const std::size_t moments = encounter.shape(0);
    return {screen,
            frequencies,
            periods,
            mains,
            moments,
            refinement ? padded_rows(refinement->data(), screen.frequencies(), frequencies) : Buffer(),
            padded_rows(encounter.data(), moments, screen.headings() * frequencies),
            padded_rows(waves.data(), frequencies, periods),
            padded_rows(spreading.data(), 1, spreading.size()),
            {probabilities.data(), probabilities.data() + mains},
            moments > 0 && std::all_of(encounter.data(), encounter.data() + encounter.size() / moments,
                                       [](double factor) { return factor == 1; })};
}

RaoBatch make_batch(const MomentPlan& plan, const py::array& amplitudes, const std::optional<Indices>& rows) {
    require_shape(amplitudes, {kAnyLength, plan.headings(), plan.screen.frequencies()}, "amplitudes");
    const bool is_float32 = py::isinstance<Array<float>>(amplitudes);
    if (!is_float32 && !py::isinstance<Doubles>(amplitudes)) {
        throw py::type_error("amplitudes must be contiguous float64 or float32");
    }
    const std::size_t details = rows ? rows->size() : amplitudes.shape(0);
    return {amplitudes.data(), is_float32,
            rows ? checked_indices(*rows, details, amplitudes.shape(0), "rows") : nullptr, details};
}

// None, or rows of (detail, fault, point).
py::object to_python(const std::vector<Finding>& findings) {
    if (findings.empty()) return py::none();
    Indices table(Shape{findings.size(), 3});
    static_assert(sizeof(Finding) == 3 * sizeof(std::int64_t));
    std::memcpy(table.mutable_data(), findings.data(), table.nbytes());
    return std::move(table);
}

py::tuple moments_of(const MomentPlan& plan, const py::array& amplitudes, const std::optional<Indices>& rows,
                     bool with_mean_squares, const Execution& execution) {
    const RaoBatch raos = make_batch(plan, amplitudes, rows);
    Doubles moments = zeros({raos.details, plan.moments, plan.main_headings, plan.periods});
    Doubles squares = zeros({with_mean_squares ? raos.details : 0, plan.main_headings, plan.frequencies});
    double *moments_out = moments.mutable_data(), *squares_out = with_mean_squares ? squares.mutable_data() : nullptr;
    const auto findings =
        without_gil([&] { return spectral_moments(plan, raos, moments_out, squares_out, execution); });
    return py::make_tuple(moments, squares, to_python(findings));
}

void require_moments(const std::vector<WideBand>& wide_bands, std::size_t given) {
    for (const WideBand& wide_band : wide_bands) {
        if (wide_band.moments() > given) throw py::value_error("the estimator needs more moments");
    }
}

py::tuple damage_of(const MomentPlan& plan, const py::array& amplitudes, const std::optional<Indices>& rows,
                    const std::vector<const DamageTable*>& tables, const std::optional<Indices>& table_indices,
                    const std::optional<std::vector<WideBand>>& wide_bands, const Doubles& stress_factors,
                    bool with_breakdown, const Execution& execution) {
    const RaoBatch raos = make_batch(plan, amplitudes, rows);
    require_shape(stress_factors, {raos.details}, "stress_factors");
    const auto fits = [&](const DamageTable* table) {
        return table && table->periods() == plan.periods && table->heights() == tables.front()->heights();
    };
    if (plan.moments < 2 || tables.empty() || !std::all_of(tables.begin(), tables.end(), fits)) {
        throw py::value_error("the tables do not match the plan");
    }
    Doubles rates = zeros({raos.details});
    DamageJob job{tables, nullptr, stress_factors.data(), rates.mutable_data(), nullptr, nullptr};
    if (table_indices)
        job.table_indices = checked_indices(*table_indices, raos.details, tables.size(), "table_indices");
    if (wide_bands) {
        if (wide_bands->size() != tables.size()) throw py::value_error("each table needs its estimator");
        require_moments(*wide_bands, plan.moments);
        job.wide_bands = wide_bands->data();
    }
    py::object breakdown = py::none();
    if (with_breakdown) {
        Doubles by_sea_state = zeros({raos.details, tables.front()->heights(), plan.periods});
        Doubles by_heading = zeros({raos.details, plan.main_headings});
        job.by_sea_state = by_sea_state.mutable_data();
        job.by_heading = by_heading.mutable_data();
        breakdown = py::make_tuple(by_sea_state, by_heading);
    }
    const auto findings = without_gil([&] { return spectral_damage(plan, raos, job, execution); });
    return py::make_tuple(rates, breakdown, to_python(findings));
}

Doubles factors_of(const WideBand& wide_band, const Doubles& moments, const Execution& execution) {
    require_shape(moments, {kAnyLength, kAnyLength}, "moments");
    require_moments({wide_band}, moments.shape(0));
    const std::size_t count = moments.shape(1);
    Doubles factors(count);
    const Spectra spectra{moments.data(), count, count};
    double* out = factors.mutable_data();
    without_gil([&] { wide_band_factors(wide_band, spectra, out, execution); });
    return factors;
}

py::tuple squares_of(const MomentPlan& plan, const py::array& amplitudes, const std::optional<Indices>& rows,
                     const Execution& execution) {
    const RaoBatch raos = make_batch(plan, amplitudes, rows);
    Doubles squares = zeros({raos.details, plan.headings(), plan.frequencies});
    double* out = squares.mutable_data();
    const auto findings = without_gil([&] { return squared_raos(plan, raos, out, execution); });
    return py::make_tuple(squares, to_python(findings));
}

py::tuple one_slope_sums_of(const MomentPlan& plan, const py::array& amplitudes, const std::optional<Indices>& rows,
                            const std::optional<Doubles>& second_order, const std::vector<Estimator>& estimators,
                            const std::vector<double>& slopes, const std::optional<Indices>& curve_indices,
                            const Doubles& stress_factors, const std::vector<double>& hs_m, const Doubles& weights,
                            bool with_sea_states, const Execution& execution) {
    const RaoBatch raos = make_batch(plan, amplitudes, rows);
    require_shape(stress_factors, {raos.details}, "stress_factors");
    require_shape(weights, {slopes.size(), hs_m.size(), plan.periods}, "weights");
    if (slopes.empty() || estimators.empty()) throw py::value_error("there is nothing to sum");
    Doubles sums = zeros({raos.details, estimators.size()});
    Doubles by_sea_state = zeros({with_sea_states ? raos.details : 0, hs_m.size(), plan.periods});
    if (plan.moments <= kHighM2) throw py::value_error("the plan lacks the moments of the high band");
    Doubles wave_band = zeros({raos.details, 2});
    OneSlopeJob job{
        {}, nullptr, stress_factors.data(), hs_m, nullptr, sums.mutable_data(), nullptr, wave_band.mutable_data()};
    for (std::size_t index = 0; index < slopes.size(); ++index) {
        OneSlopeCurve& curve = job.curves.emplace_back();
        for (const Estimator estimator : estimators) curve.estimators.emplace_back(estimator, slopes[index]);
        require_moments(curve.estimators, plan.moments);
        curve.weights = padded_rows(weights.data(index), hs_m.size(), plan.periods);
    }
    if (curve_indices)
        job.curve_indices = checked_indices(*curve_indices, raos.details, slopes.size(), "curve_indices");
    if (second_order) {
        require_shape(*second_order, {raos.details, plan.moments, plan.main_headings, plan.periods}, "second_order");
        job.second_order = second_order->data();
    }
    if (with_sea_states) job.by_sea_state = by_sea_state.mutable_data();
    const auto findings = without_gil([&] { return one_slope_sums(plan, raos, job, execution); });
    return py::make_tuple(sums, by_sea_state, wave_band, to_python(findings));
}

py::tuple resonances_of(const Doubles& rigid, const Doubles& flexible, const Indices& below,
                        const Doubles& towards_next, const Doubles& weights) {
    require_shape(flexible, {kAnyLength, kAnyLength}, "flexible");
    const std::size_t details = flexible.shape(0), frequencies = flexible.shape(1);
    require_shape(rigid, {details, kAnyLength}, "rigid");
    for (const Doubles& column : {towards_next, weights}) require_shape(column, {frequencies}, "a weight");
    const std::size_t rigid_frequencies = rigid.shape(1);
    if (!frequencies || !rigid_frequencies) throw py::value_error("an RAO is empty");
    Indices peaks(details);
    Doubles excess(details);
    Array<bool> found(details);
    find_resonances({rigid.data(), flexible.data(), details, rigid_frequencies, frequencies,
                     checked_indices(below, frequencies, rigid_frequencies - 1, "below"), towards_next.data(),
                     weights.data(), peaks.mutable_data(), excess.mutable_data(), found.mutable_data()});
    return py::make_tuple(peaks, excess, found);
}

void bind_wide_band(py::module_& module) {
    py::native_enum<Estimator>(module, "Estimator", "enum.Enum")
        .value("NARROW_BAND", Estimator::narrow_band)
        .value("WIRSCHING_LIGHT", Estimator::wirsching_light)
        .value("TOVO_BENASCIUTTI", Estimator::tovo_benasciutti)
        .value("DIRLIK", Estimator::dirlik)
        .value("JIAO_MOAN", Estimator::jiao_moan)
        .value("ABS_TWO_BAND", Estimator::abs_two_band)
        .finalize();
    py::class_<WideBand>(module, "WideBand")
        .def(py::init<Estimator, double>())
        .def_property_readonly("moments", &WideBand::moments);
    module.def("wide_band_factors", &factors_of);
    module.def("find_resonances", &resonances_of);
    module.def("squared_raos", &squares_of);
    module.def("one_slope_sums", &one_slope_sums_of);
}

using Complexes = Array<std::complex<double>>;

py::tuple principal_stress_of(const Complexes& sx, const std::optional<Complexes>& sy,
                              const std::optional<Complexes>& txy, const Indices& rows, const Doubles& weld_normals_rad,
                              const Array<bool>& free_edges, const Execution& execution) {
    require_shape(sx, {kAnyLength, kAnyLength, kAnyLength}, "sx");
    const std::size_t details = rows.size(), count = sx.shape(0), headings = sx.shape(1), frequencies = sx.shape(2);
    require_shape(weld_normals_rad, {details}, "weld_normals_rad");
    require_shape(free_edges, {details}, "free_edges");
    const auto parts_of = [&](const std::optional<Complexes>& values) -> const double* {
        if (values) require_shape(*values, {count, headings, frequencies}, "a component");
        return values ? reinterpret_cast<const double*>(values->data()) : nullptr;
    };
    if (!sx.size() || (!(sy && txy) && std::count(free_edges.data(), free_edges.data() + details, false))) {
        throw py::value_error("a component is missing");
    }
    Doubles amplitudes(Shape{details, headings, frequencies});
    Array<bool> ignored(details), outweighed(details);
    const ComponentBatch batch{parts_of(sx),
                               parts_of(sy),
                               parts_of(txy),
                               checked_indices(rows, details, count, "rows"),
                               weld_normals_rad.data(),
                               free_edges.data(),
                               details,
                               headings * frequencies,
                               amplitudes.mutable_data(),
                               ignored.mutable_data(),
                               outweighed.mutable_data()};
    without_gil([&] { principal_stress_amplitudes(batch, execution); });
    return py::make_tuple(amplitudes, ignored, outweighed);
}

py::tuple mean_stress_damage_of(const MomentPlan& plan, const py::array& amplitudes, const std::optional<Indices>& rows,
                                const Doubles& hs_m, const Doubles& probabilities,
                                const std::vector<const SnCurve*>& curves, const std::optional<Indices>& curve_indices,
                                const Doubles& stress_factors, const Doubles& means_mpa,
                                const Doubles& compression_factors, bool with_breakdown, const Execution& execution) {
    const RaoBatch raos = make_batch(plan, amplitudes, rows);
    const std::size_t heights = hs_m.size();
    require_shape(probabilities, {heights, plan.periods}, "probabilities");
    for (const Doubles& column : {stress_factors, means_mpa, compression_factors}) {
        require_shape(column, {raos.details}, "a factor or mean stress");
    }
    const auto is_empty = [](const SnCurve* curve) { return !curve || curve->segments.empty(); };
    if (plan.moments < 2 || curves.empty() || std::any_of(curves.begin(), curves.end(), is_empty)) {
        throw py::value_error("two moments and a curve are needed");
    }
    const std::size_t broken_down = with_breakdown ? raos.details : 0;
    Doubles rates = zeros({raos.details}), by_sea_state = zeros({broken_down, heights, plan.periods});
    Doubles by_heading = zeros({broken_down, plan.main_headings});
    const MeanStressJob job{
        hs_m.data(),
        probabilities.data(),
        heights,
        curves,
        curve_indices ? checked_indices(*curve_indices, raos.details, curves.size(), "curve_indices") : nullptr,
        stress_factors.data(),
        means_mpa.data(),
        compression_factors.data(),
        rates.mutable_data(),
        with_breakdown ? by_sea_state.mutable_data() : nullptr,
        with_breakdown ? by_heading.mutable_data() : nullptr};
    const auto findings = without_gil([&] { return mean_stress_damage(plan, raos, job, execution); });
    return py::make_tuple(rates, py::make_tuple(by_sea_state, by_heading), to_python(findings));
}

void bind_spectral(py::module_& module) {
    py::native_enum<Fault>(module, "Fault", "enum.IntEnum")
        .value("INVALID", Fault::invalid)
        .value("TRUNCATED", Fault::truncated)
        .value("UNRESOLVED", Fault::unresolved)
        .value("SPIKE", Fault::spike)
        .value("TOO_SLOW", Fault::too_slow)
        .value("VIBRATING", Fault::vibrating)
        .finalize();
    py::class_<RaoScreen>(module, "RaoScreen").def(py::init(&make_screen));
    py::class_<MomentPlan>(module, "MomentPlan")
        .def(py::init(&make_plan))
        .def_property_readonly("size_bytes", &MomentPlan::size_bytes)
        .def_property_readonly("operations_per_detail", &MomentPlan::operations_per_detail);
    py::class_<DamageTable>(module, "DamageTable")
        .def_property_readonly("most_bytes", &DamageTable::most_bytes)
        .def(py::init([](const SnCurve& curve, const Doubles& hs_m, const Doubles& probabilities) {
            require_shape(probabilities, {std::size_t(hs_m.size()), kAnyLength}, "probabilities");
            return std::make_unique<DamageTable>(curve, hs_m.data(), probabilities.data(), hs_m.size(),
                                                 probabilities.shape(1));
        }));
    module.def("principal_stress_amplitudes", &principal_stress_of);
    module.def("mean_stress_damage", &mean_stress_damage_of);
    module.def("spectral_moments", &moments_of);
    module.def("spectral_damage", &damage_of);
}

// The data of an array that the core writes to, which must therefore not be a converted copy.
template <class T>
T* writable(py::handle array, std::initializer_list<std::size_t> shape, const char* name) {
    if (!py::isinstance<Array<T>>(array)) throw py::type_error(std::string(name) + " has the wrong type or layout");
    auto typed = py::reinterpret_borrow<Array<T>>(array);
    require_shape(typed, shape, name);
    return typed.mutable_data();
}

RainflowSettings make_rainflow_settings(ResidueRule residue, double gate_mpa, bool split_at_gaps,
                                        const Doubles& range_edges, const Doubles& mean_edges,
                                        const std::vector<SnCurve>& curves, const Indices& curve_indices,
                                        const Doubles& stress_factors) {
    const auto copied = [](const auto& array) { return std::vector(array.data(), array.data() + array.size()); };
    checked_indices(curve_indices, stress_factors.size(), curves.size(), "curve_indices");
    return {residue,
            gate_mpa,
            split_at_gaps,
            copied(range_edges),
            copied(mean_edges),
            curves,
            copied(curve_indices),
            copied(stress_factors)};
}

Tally to_tally(const py::tuple& arrays, const RainflowSettings& settings, std::size_t channels) {
    return {writable<double>(arrays[0], {channels}, "cycles"), writable<double>(arrays[1], {channels}, "largest"),
            writable<std::int64_t>(arrays[2], {channels, kSumDigits}, "damage_digits"),
            writable<double>(arrays[3], {channels, settings.range_bins()}, "histogram"),
            writable<double>(arrays[4], {channels, settings.range_bins(), settings.mean_bins()}, "matrix")};
}

using OpenArrays = std::tuple<Doubles, Indices, Indices, std::int64_t>;

OpenPoints to_open_points(const OpenArrays& piece, std::size_t channels) {
    const auto& [stresses, indices, offsets, first_index] = piece;
    require_shape(indices, {std::size_t(stresses.size())}, "indices");
    const std::int64_t* starts = checked_indices(offsets, channels + 1, stresses.size() + 1, "offsets");
    if (!std::is_sorted(starts, starts + channels + 1)) throw py::value_error("offsets must not fall");
    return {stresses.data(), indices.data(), starts, first_index};
}

CycleList to_cycle_list(const py::tuple& columns, std::size_t room) {
    const auto indices = [&](std::size_t column) {
        return column < columns.size() ? writable<std::int64_t>(columns[column], {room}, "indices") : nullptr;
    };
    return {writable<double>(columns[0], {room}, "ranges"), writable<double>(columns[1], {room}, "means"),
            writable<double>(columns[2], {room}, "counts"), indices(3), indices(4)};
}

py::tuple to_python(const std::vector<ChannelCount>& counts) {
    Indices table(Shape{4, counts.size()});
    auto cells = table.mutable_unchecked<2>();
    std::size_t points = 0;
    for (std::size_t channel = 0; channel < counts.size(); ++channel) {
        cells(0, channel) = points += counts[channel].open_points.size();
        cells(1, channel) = counts[channel].list_end;
        cells(2, channel) = counts[channel].missing_samples;
        cells(3, channel) = counts[channel].refused_sample;
    }
    Doubles stresses(points);
    Indices indices(points);
    double* stress = stresses.mutable_data();
    std::int64_t* index = indices.mutable_data();
    for (const ChannelCount& count : counts) {
        for (const Point& point : count.open_points) *stress++ = point.stress, *index++ = std::int64_t(point.index);
    }
    return py::make_tuple(stresses, indices, table);
}

py::tuple rainflow_of(const RainflowSettings& settings, const std::vector<OpenArrays>& earlier,
                      const py::array& samples, std::int64_t first_index, const py::tuple& closed,
                      const py::tuple& open, const py::tuple& columns, bool lists_open, bool keeps_open_points,
                      double max_residue_points, const Execution& execution) {
    require_shape(samples, {settings.curves.empty() ? kAnyLength : settings.stress_factors.size(), kAnyLength},
                  "samples");
    const bool is_float32 = py::isinstance<Array<float>>(samples);
    if (!is_float32 && !py::isinstance<Doubles>(samples)) {
        throw py::type_error("samples must be contiguous float64 or float32");
    }
    const std::size_t channels = samples.shape(0);
    RainflowJob job{channels,
                    {},
                    samples.data(),
                    is_float32,
                    std::size_t(samples.shape(1)),
                    first_index,
                    to_tally(closed, settings, channels),
                    to_tally(open, settings, channels),
                    nullptr,
                    lists_open,
                    keeps_open_points,
                    max_residue_points};
    std::size_t room = samples.size();
    for (const OpenArrays& piece : earlier) {
        job.earlier.push_back(to_open_points(piece, channels));
        room += std::get<0>(piece).size();
    }
    std::optional<CycleList> list;
    if (!columns.empty()) job.list = &list.emplace(to_cycle_list(columns, room));
    return to_python(without_gil([&] { return count_rainflow(settings, job, execution); }));
}

void bind_rainflow(py::module_& module) {
    py::register_exception<ResidueTooLong>(module, "ResidueTooLongError");
    py::native_enum<ResidueRule>(module, "ResidueRule", "enum.Enum")
        .value("HALF_CYCLES", ResidueRule::half_cycles)
        .value("REPEATED", ResidueRule::repeated)
        .value("DISCARDED", ResidueRule::discarded)
        .finalize();
    py::class_<RainflowSettings>(module, "RainflowSettings").def(py::init(&make_rainflow_settings));
    module.attr("SUM_DIGITS") = kSumDigits;
    module.def("count_rainflow", &rainflow_of);
    module.def("carry_sums", [](const py::array& digits) {
        std::int64_t* rows = writable<std::int64_t>(digits, {kAnyLength, kSumDigits}, "digits");
        Doubles sums(digits.shape(0));
        for (py::ssize_t row = 0; row < sums.size(); ++row) sums.mutable_at(row) = carry_sum(rows + row * kSumDigits);
        return sums;
    });
    module.def("damage_of_ranges", [](const SnCurve& curve, const Doubles& ranges_mpa, const Execution& execution) {
        Doubles damage(Shape(ranges_mpa.shape(), ranges_mpa.shape() + ranges_mpa.ndim()));
        double* out = damage.mutable_data();
        without_gil([&] { damage_of_ranges(curve, ranges_mpa.data(), ranges_mpa.size(), out, execution); });
        return damage;
    });
}

}  // namespace
}  // namespace hullfatigue

PYBIND11_MODULE(_core, module) {
    module.attr("__version__") = HULLFATIGUE_VERSION;
    module.def("all_within", &hullfatigue::all_within);
    module.def("any_between", &hullfatigue::any_between);
    hullfatigue::bind_wire_scan(module);
    hullfatigue::bind_execution(module);
    hullfatigue::bind_weibull(module);
    hullfatigue::bind_wide_band(module);
    hullfatigue::bind_spectral(module);
    hullfatigue::bind_rainflow(module);
}
