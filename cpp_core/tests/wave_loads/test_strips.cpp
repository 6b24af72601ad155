#include <cmath>
#include <complex>
#include <vector>

#include "tests/check.hpp"
#include "wave_loads/strips.hpp"

using namespace hullfatigue;

constexpr double kPi = 3.141592653589793, kGravity = 9.81, kLength = 40;

// Of radius 1.
Contour semicircle(std::size_t panels) {
    Contour contour{{}, {{1, 0, 0, 0}}};
    const auto angle = [&](std::size_t node) { return kPi / 2 * double(panels - node) / double(panels); };
    for (std::size_t node = 0; node < panels; ++node) {
        contour.wet.push_back({node ? std::cos(angle(node)) : 0, -std::sin(angle(node)), std::cos(angle(node + 1)),
                               -std::sin(angle(node + 1))});
    }
    return contour;
}

void a_spline_follows_a_cubic_on_each_side_of_a_knuckle() {
    const std::vector<double> x{-4, -2.5, -2, -0.5, 0, 0, 1, 3};
    const auto curve = [](double at) { return at < 0 ? at * at * at + at : 2 * at * at - at; };
    std::vector<double> values, curvatures(x.size());
    for (double knot : x) values.push_back(curve(knot));
    const Spline spline(x, std::vector<double>(x.size(), 1));
    find_curvatures(spline.knots(), values.data(), curvatures.data());
    for (double at : {-4.0, -3.3, -1.1, -0.2, 0.4, 2.2, 3.0}) {
        CHECK(is_close(value_at(spline.place(at), values.data(), curvatures.data()), curve(at), 1e-12));
    }
}

void a_semicircle_has_its_added_mass_and_damping() {
    const SectionTable table({semicircle(40), {}, semicircle(33)}, kLength, Execution(2));
    std::complex<double> masses[3][kAddedMasses];
    table.added_masses(1, reinterpret_cast<double*>(masses));
    for (std::size_t station : {0, 2}) {
        CHECK(is_close(masses[station][kHeaveMass].real(), 0.605 * kPi / 2, 0.01));
        CHECK(is_close(-masses[station][kHeaveMass].imag(), 0.396 * kPi / 2, 0.01));
    }
    CHECK(masses[1][kHeaveMass] == 0.0);
}

// As [plane, freedom, wave], for a uniform half cylinder in beam seas.
std::vector<std::complex<double>> motions_of_a_cylinder(const std::vector<double>& frequencies, int threads) {
    const SectionTable table({semicircle(24), semicircle(24)}, kLength, Execution(threads));
    const Spline stations({-kLength / 2, kLength / 2}, {1, 1});
    std::vector<CellEdge> edges;
    std::vector<Cell> cells(40);
    for (double x = -kLength / 2; x <= kLength / 2; ++x)
        edges.push_back({x, 0, stations.place(x), {1, -x}, {0, -1}, {0, -1}});
    for (Cell& cell : cells) cell = {kPi / 2, 0, 0, 0, 1, 0, 2 * kGravity, 0, 1, 0, 0, 0, 1};
    const StripShip ship{
        table.sections().data(), stations.knots(), edges.data(), cells.data(), cells.size(), 2, {}, {}, 1, kGravity, 0};
    std::vector<Wave> waves;
    for (double each : frequencies)
        waves.push_back({each, each, 0, 1, table.place(each * each / kGravity), waves.size()});
    const Cut cuts[] = {cut_at(ship, -99), cut_at(ship, 3.3), cut_at(ship, 99)};
    std::vector<std::complex<double>> motions(kPlanes * kMostFreedoms * waves.size());
    std::vector<std::complex<double>> loads(kCauses * kPlanes * kLoadsPerPlane * 3 * waves.size());
    StripJob job{ship, waves.data(), waves.size(), cuts, 3, nullptr, reinterpret_cast<double*>(loads.data())};
    strip_loads(table, job, Execution(threads));
    job.motions = reinterpret_cast<double*>(motions.data());
    strip_loads(table, job, Execution(threads));
    return motions;
}

void a_cylinder_heaves_as_its_damping_says_on_any_number_of_threads() {
    std::vector<double> frequencies{std::sqrt(kGravity)};
    while (frequencies.size() < 1003) frequencies.push_back(0.01 * double(frequencies.size()));
    const auto motions = motions_of_a_cylinder(frequencies, 3);
    // Haskind's relation gives the force.
    const std::complex<double> impedance = 2.0 - kPi / 2 * std::complex<double>(1.605, -0.396);
    CHECK(is_close(std::abs(motions[frequencies.size()]), std::sqrt(0.396 * kPi / 2) / std::abs(impedance), 0.01));
    CHECK(motions == motions_of_a_cylinder(frequencies, 1));
}

int main() {
    a_spline_follows_a_cubic_on_each_side_of_a_knuckle();
    for (InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        a_semicircle_has_its_added_mass_and_damping();
        a_cylinder_heaves_as_its_damping_says_on_any_number_of_threads();
    }
}
