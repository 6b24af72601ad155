// Rainflow counting, and the damage of the cycles.
#include "rainflow/counting.hpp"

#include "rainflow/exact_sum.hpp"
#include "shared/bindings/arrays.hpp"

namespace hullfatigue {
namespace {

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

}  // namespace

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

}  // namespace hullfatigue
