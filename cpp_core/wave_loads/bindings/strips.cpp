// Splines along the hull, its sections' table, and strip theory.
#include "wave_loads/strips.hpp"

#include <complex>
#include <memory>

#include "shared/bindings/arrays.hpp"

namespace hullfatigue {
namespace {

using Complexes = Array<std::complex<double>>;

double* parts_of(Complexes& array) { return reinterpret_cast<double*>(array.mutable_data()); }

Spline make_spline(const std::vector<double>& knots, const std::vector<double>& roundness) {
    if (knots.size() < 2 || roundness.size() != knots.size())
        throw py::value_error("a spline needs two knots or more, and a roundness for each");
    return {knots, roundness};
}

// From [row, knot] to [row, place].
Doubles spline_values(const Spline& spline, const Doubles& values, const Doubles& places) {
    const Knots knots = spline.knots();
    require_shape(values, {kAnyLength, knots.count}, "values");
    const std::size_t rows = values.shape(0), count = places.size();
    Doubles found(Shape{rows, count});
    std::vector<double> curvatures(rows * knots.count);
    for (std::size_t row = 0; row < rows; ++row)
        find_curvatures(knots, values.data(row), &curvatures[row * knots.count]);
    for (std::size_t index = 0; index < count; ++index) {
        const SplinePlace place = spline.place(places.data()[index]);
        for (std::size_t row = 0; row < rows; ++row) {
            found.mutable_data()[row * count + index] =
                value_at(place, values.data(row), &curvatures[row * knots.count]);
        }
    }
    return found;
}

void add_panels(const Doubles& ends, const Indices& stations, std::vector<Contour>& contours,
                std::vector<SectionPanel> Contour::* kind) {
    require_shape(ends, {kAnyLength, 4}, "panels");
    const std::int64_t* owners = checked_indices(stations, ends.shape(0), contours.size(), "stations");
    for (py::ssize_t index = 0; index < ends.shape(0); ++index) {
        const double* end = ends.data(index);
        (contours[owners[index]].*kind).push_back({end[0], end[1], end[2], end[3]});
    }
}

std::unique_ptr<SectionTable> make_table(std::size_t count, const Doubles& panels, const Indices& panel_stations,
                                         const Doubles& lids, const Indices& lid_stations, double length_m,
                                         const Execution& execution) {
    std::vector<Contour> contours(count);
    add_panels(panels, panel_stations, contours, &Contour::wet);
    add_panels(lids, lid_stations, contours, &Contour::lids);
    return without_gil([&] { return std::make_unique<SectionTable>(contours, length_m, execution); });
}

Complexes added_masses(const SectionTable& table, double wave_number_per_m) {
    Complexes masses(Shape{table.sections().size(), kAddedMasses});
    table.added_masses(wave_number_per_m, parts_of(masses));
    return masses;
}

// Fills a member of each item from the attribute of that name.
template <class Item>
void take(std::vector<Item>& items, py::handle from, const char* name, double Item::* member) {
    const auto values = from.attr(name).cast<Doubles>();
    require_shape(values, {items.size()}, name);
    for (std::size_t index = 0; index < items.size(); ++index) items[index].*member = values.data()[index];
}

void take_shapes(std::vector<CellEdge>& edges, py::handle from, const char* name, std::size_t shapes,
                 double (CellEdge::*member)[kMostShapes]) {
    const auto values = from.attr(name).cast<Doubles>();
    require_shape(values, {shapes, edges.size()}, name);
    for (std::size_t shape = 0; shape < shapes; ++shape) {
        for (std::size_t edge = 0; edge < edges.size(); ++edge) (edges[edge].*member)[shape] = values.data(shape)[edge];
    }
}

class Strips {
  public:
    Strips(const SectionTable& table, const Spline& stations, py::handle edges, py::handle cells, py::handle shapes,
           double density, double gravity)
        : table_(table), edges_(py::len(edges.attr("x"))) {
        const auto stiffnesses = shapes.attr("stiffnesses").cast<std::vector<double>>();
        const auto dampings = shapes.attr("dampings").cast<std::vector<double>>();
        const std::size_t count = stiffnesses.size();
        if (edges_.size() < 2 || count < 2 || count > kMostShapes || dampings.size() != count ||
            stations.knots().count != table.sections().size()) {
            throw py::value_error("the cells, shapes or stations have the wrong size");
        }
        read_edges(stations, edges);
        take_shapes(edges_, shapes, "deflections", count, &CellEdge::deflections);
        take_shapes(edges_, shapes, "slopes", count, &CellEdge::slopes);
        take_shapes(edges_, shapes, "rotations", count, &CellEdge::rotations);
        read_cells(cells);
        ship_ = {table.sections().data(),
                 stations.knots(),
                 edges_.data(),
                 cells_.data(),
                 cells_.size(),
                 count,
                 {},
                 {},
                 density,
                 gravity,
                 0};
        std::copy(stiffnesses.begin(), stiffnesses.end(), ship_.stiffnesses);
        std::copy(dampings.begin(), dampings.end(), ship_.dampings);
    }
    Strips(const Strips&) = delete;

    std::size_t operations_per_wave(std::size_t cuts) const { return strip_operations_per_wave(table_, ship_, cuts); }

    std::pair<Complexes, Complexes> respond(py::handle waves, const Doubles& cuts_x, const Execution& execution) const {
        const std::size_t count = py::len(waves.attr("frequency")), cuts = cuts_x.size();
        Complexes motions(Shape{kPlanes, kMostFreedoms, count}), loads(Shape{kPlanes, kLoadsPerPlane, cuts, count});
        run(waves, cuts_x, parts_of(motions), parts_of(loads), execution);
        return {motions, loads};
    }

    Complexes loads_by_cause(py::handle waves, const Doubles& cuts_x, const Execution& execution) const {
        const std::size_t count = py::len(waves.attr("frequency")), cuts = cuts_x.size();
        Complexes loads(Shape{kCauses, kPlanes, kLoadsPerPlane, cuts, count});
        run(waves, cuts_x, nullptr, parts_of(loads), execution);
        return loads;
    }

  private:
    void read_edges(const Spline& stations, py::handle edges) {
        take(edges_, edges, "x", &CellEdge::x);
        take(edges_, edges, "neutral_axis", &CellEdge::neutral_axis);
        const auto on_hull = edges.attr("on_hull").cast<Array<bool>>();
        require_shape(on_hull, {edges_.size()}, "on_hull");
        for (std::size_t index = 0; index < edges_.size(); ++index) {
            if (on_hull.data()[index]) edges_[index].between_sections = stations.place(edges_[index].x);
        }
    }

    void read_cells(py::handle cells) {
        cells_.resize(edges_.size() - 1);
        take(cells_, cells, "mass", &Cell::mass);
        take(cells_, cells, "mass_h", &Cell::mass_h);
        take(cells_, cells, "rotary_inertia", &Cell::rotary_inertia);
        take(cells_, cells, "mass_z", &Cell::mass_z);
        take(cells_, cells, "roll_inertia", &Cell::roll_inertia);
        take(cells_, cells, "yaw_inertia", &Cell::yaw_inertia);
        take(cells_, cells, "heave_stiffness", &Cell::heave_stiffness);
        take(cells_, cells, "excess_buoyancy", &Cell::excess_buoyancy);
        take(cells_, cells, "roll_stiffness", &Cell::roll_stiffness);
        take(cells_, cells, "roll_damping", &Cell::roll_damping);
        take(cells_, cells, "area_step", &Cell::area_step);
        take(cells_, cells, "area_moment_step", &Cell::area_moment_step);
        take(cells_, cells, "speed_share", &Cell::speed_share);
    }

    void run(py::handle given, const Doubles& cuts_x, double* motions, double* loads,
             const Execution& execution) const {
        std::vector<Wave> waves(py::len(given.attr("frequency")));
        take(waves, given, "frequency", &Wave::frequency);
        take(waves, given, "encounter", &Wave::encounter);
        take(waves, given, "cosine", &Wave::cosine);
        take(waves, given, "sine", &Wave::sine);
        const auto radiated = given.attr("radiated_per_m").cast<Doubles>();
        require_shape(radiated, {waves.size()}, "radiated_per_m");
        for (std::size_t index = 0; index < waves.size(); ++index) {
            waves[index].in_table = table_.place(radiated.data()[index]);
            waves[index].column = index;
        }
        std::stable_sort(waves.begin(), waves.end(),
                         [](const Wave& a, const Wave& b) { return a.in_table.knot < b.in_table.knot; });
        std::vector<Cut> cuts;
        for (py::ssize_t index = 0; index < cuts_x.size(); ++index) cuts.push_back(cut_at(ship_, cuts_x.data()[index]));
        StripJob job{ship_, waves.data(), waves.size(), cuts.data(), cuts.size(), motions, loads};
        job.ship.speed = given.attr("speed").cast<double>();
        without_gil([&] { strip_loads(table_, job, execution); });
    }

    const SectionTable& table_;
    std::vector<CellEdge> edges_;
    std::vector<Cell> cells_;
    StripShip ship_;
};

}  // namespace

void bind_strips(py::module_& module) {
    py::class_<Spline>(module, "Spline").def(py::init(&make_spline)).def("at", &spline_values);
    py::class_<SectionTable>(module, "SectionTable")
        .def(py::init(&make_table))
        .def_property_readonly("size_bytes", &SectionTable::size_bytes)
        .def("added_masses", &added_masses);
    py::class_<Strips>(module, "Strips")
        .def(py::init<const SectionTable&, const Spline&, py::handle, py::handle, py::handle, double, double>(),
             py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
        .def("operations_per_wave", &Strips::operations_per_wave)
        .def("respond", &Strips::respond)
        .def("loads_by_cause", &Strips::loads_by_cause);
}

}  // namespace hullfatigue
