// Motions and hull-girder loads in regular waves, by the strip theory of Salvesen, Tuck and Faltinsen.
//
// Units are kN, t, m and s. x is measured from the centre of gravity, and z from the waterline.
// docs/methods/wave-theories.md has the equations.
#pragma once

#include <cstddef>
#include <vector>

#include "shared/dispatch.hpp"
#include "shared/execution.hpp"
#include "wave_loads/sections.hpp"
#include "wave_loads/spline.hpp"

namespace hullfatigue {

// Heave, pitch and three modes of vibration.
constexpr std::size_t kMostShapes = 5;
// Surge and those, or else sway, roll and yaw.
constexpr std::size_t kMostFreedoms = kMostShapes + 1, kLateralFreedoms = 3;

// Where two cells meet.
struct CellEdge {
    double x, neutral_axis;
    SplinePlace between_sections;  // all zero beyond the hull
    double deflections[kMostShapes], slopes[kMostShapes], rotations[kMostShapes];
};

// A slice of the ship, with totals over its length. At each end of the hull is one of no length, which holds the step
// from the end section to nothing. h is a mass's height above the neutral axis, and z its height above the waterline.
struct Cell {
    double mass, mass_h, rotary_inertia;       // the last about the neutral axis
    double mass_z, roll_inertia, yaw_inertia;  // the last about its own centre
    double heave_stiffness, excess_buoyancy, roll_stiffness, roll_damping;
    double area_step, area_moment_step;  // from edge to edge, times rho g; the moment is about the neutral axis
    double speed_share;                  // 0 where the flow leaves a transom, and else 1
};

struct Wave {
    double frequency, encounter, cosine, sine;
    SplinePlace in_table;
    std::size_t column;  // of its results
};

// The loads forward of it are those of the cells after `cell`, and of a share of that one.
struct Cut {
    double x;
    std::size_t cell;
    double share;
};

// Each plane has the force or torque along the ship, then the shear force, then the bending moment.
constexpr std::size_t kPlanes = 2, kLoadsPerPlane = 3;
// The undisturbed wave, and each of a plane's three rigid motions.
constexpr std::size_t kCauses = 4;

struct StripShip {
    const Section* sections;
    Knots stations;
    const CellEdge* edges;
    const Cell* cells;
    std::size_t cell_count, shape_count;
    double stiffnesses[kMostShapes], dampings[kMostShapes];  // of each shape, at unit generalised mass
    double density, gravity, speed;
};

struct StripJob {
    StripShip ship;
    const Wave* waves;  // quickest in the order of their places in the table
    std::size_t wave_count;
    const Cut* cuts;
    std::size_t cut_count;
    // With `motions`, the ship moves freely. Without, the loads are given by cause, and lack the waves that the ship
    // itself makes: [cause, plane, load, cut, wave].
    double* motions;  // complex, [plane, kMostFreedoms, wave]
    double* loads;    // complex, [plane, load, cut, wave]
};

// A cut at an end of the ship has the whole of that end on its inner side.
Cut cut_at(const StripShip& ship, double x);

std::size_t strip_operations_per_wave(const SectionTable& table, const StripShip& ship, std::size_t cuts);

void strip_loads(const SectionTable& table, const StripJob& job, const Execution& execution);

// What the kernel keeps for each wave.
constexpr std::size_t kScratchPerStation = 40, kScratchPerEdge = 32, kScratchPerPanel = 2;

template <InstructionSet>
void strips_kernel(const StripJob& job, std::size_t begin, std::size_t end, double* scratch);

// Solves a few complex equations, given as rows of (real, imaginary) that end in the right-hand side. That becomes the
// solution.
void solve_motions(double* rows, std::size_t count);

}  // namespace hullfatigue
