// The loads on each cell of a ship that moves in a given way. Each lane is one wave.
#pragma once

#include "wave_loads/kernels/complex.hpp"
#include "wave_loads/strips.hpp"

namespace hullfatigue {
namespace {

// Vertical plane: the forward force X, the upward force Z and the couple C. Lateral plane: the torque about the neutral
// axis, the force to port Y and the couple N.
struct CellLoad {
    Complex along, across, couple;
};

struct AddedMasses {
    Complex of[kAddedMasses];
};

// A ship in some waves.
struct Encounter {
    const StripShip& ship;
    Vec frequency;              // of encounter
    const AddedMasses* masses;  // at each edge

    // The operator i frequency - U d/dx on the water's momentum, over a cell.
    Complex rate(std::size_t cell, Complex mean, Complex aft, Complex fore) const {
        const double length = ship.edges[cell + 1].x - ship.edges[cell].x;
        return length * frequency * times_i(mean) - ship.speed * ship.cells[cell].speed_share * (fore - aft);
    }
    Complex rate(std::size_t cell, Complex aft, Complex fore) const {
        return rate(cell, 0.5 * (aft + fore), aft, fore);
    }
    // The same operator on a displacement.
    Complex velocity(Complex displacement, Complex slope) const {
        return frequency * times_i(displacement) - ship.speed * slope;
    }
};

// The motions are the surge of the neutral axis, and the amplitude of each shape.
struct VerticalPlane {
    static constexpr double kMomentSign = -1;  // of an upward force that is forward of the cut
    const Encounter& encounter;

    std::size_t freedoms() const { return encounter.ship.shape_count + 1; }

    struct AtEdge {
        Complex deflection, rotation, momentum;
    };

    AtEdge at_edge(std::size_t index, const Complex* motions) const {
        const CellEdge& edge = encounter.ship.edges[index];
        Complex deflection, slope, rotation;
        for (std::size_t shape = 0; shape < encounter.ship.shape_count; ++shape) {
            deflection += edge.deflections[shape] * motions[shape + 1];
            slope += edge.slopes[shape] * motions[shape + 1];
            rotation += edge.rotations[shape] * motions[shape + 1];
        }
        return {deflection, rotation, encounter.masses[index].of[kHeaveMass] * encounter.velocity(deflection, slope)};
    }

    void loads(const Complex* motions, CellLoad* out) const {
        const Vec squared = encounter.frequency * encounter.frequency;
        const double gravity = encounter.ship.gravity;
        const Complex surge = motions[0];
        AtEdge aft = at_edge(0, motions);
        for (std::size_t index = 0; index < encounter.ship.cell_count; ++index) {
            const Cell& cell = encounter.ship.cells[index];
            const AtEdge fore = at_edge(index + 1, motions);
            const Complex deflection = 0.5 * (aft.deflection + fore.deflection);
            const Complex rotation = 0.5 * (aft.rotation + fore.rotation);
            out[index].along = squared * cell.mass * surge - (squared * cell.mass_h + gravity * cell.mass) * rotation -
                               cell.area_step * deflection;
            out[index].across = (squared * cell.mass - cell.heave_stiffness) * deflection -
                                encounter.rate(index, aft.momentum, fore.momentum);
            out[index].couple = squared * cell.mass_h * surge - cell.area_moment_step * deflection -
                                (squared * cell.rotary_inertia + gravity * cell.mass_h) * rotation;
            aft = fore;
        }
    }

    // What is out of balance in each freedom.
    void imbalance(const Complex* motions, const CellLoad* loads, Complex* out) const {
        const StripShip& ship = encounter.ship;
        out[0] = {};
        for (std::size_t index = 0; index < ship.cell_count; ++index) out[0] += loads[index].along;
        for (std::size_t shape = 0; shape < ship.shape_count; ++shape) {
            Complex work;
            for (std::size_t index = 0; index < ship.cell_count; ++index) {
                const CellEdge &aft = ship.edges[index], &fore = ship.edges[index + 1];
                work += (aft.deflections[shape] + fore.deflections[shape]) * loads[index].across -
                        (aft.rotations[shape] + fore.rotations[shape]) * loads[index].couple;
            }
            const Complex girder{splat(ship.stiffnesses[shape]), ship.dampings[shape] * encounter.frequency};
            out[shape + 1] = 0.5 * work - girder * motions[shape + 1];
        }
    }
};

// The motions are the sway at the waterline, the roll and the yaw.
struct LateralPlane {
    static constexpr double kMomentSign = 1;
    const Encounter& encounter;

    std::size_t freedoms() const { return kLateralFreedoms; }

    struct AtEdge {
        Complex sway, momentum, roll_momentum;
    };

    AtEdge at_edge(std::size_t index, const Complex* motions) const {
        const Complex sway = motions[0] + encounter.ship.edges[index].x * motions[2];
        const Complex velocity = encounter.velocity(sway, motions[2]), roll_rate = encounter.velocity(motions[1], {});
        const Complex* masses = encounter.masses[index].of;
        return {sway, masses[kSwayMass] * velocity + masses[kSwayRollMass] * roll_rate,
                masses[kSwayRollMass] * velocity + masses[kRollMass] * roll_rate};
    }

    void loads(const Complex* motions, CellLoad* out) const {
        const Vec squared = encounter.frequency * encounter.frequency;
        const Complex roll = motions[1], yaw = motions[2];
        const CellEdge* edges = encounter.ship.edges;
        AtEdge aft = at_edge(0, motions);
        for (std::size_t index = 0; index < encounter.ship.cell_count; ++index) {
            const Cell& cell = encounter.ship.cells[index];
            const AtEdge fore = at_edge(index + 1, motions);
            const Complex sway = 0.5 * (aft.sway + fore.sway);
            const Complex force = squared * cell.mass * sway + (cell.excess_buoyancy - squared * cell.mass_z) * roll -
                                  encounter.rate(index, aft.momentum, fore.momentum);
            const Complex resistance{cell.roll_stiffness - squared * cell.roll_inertia,
                                     cell.roll_damping * encounter.frequency};
            const Complex torque = -(squared * cell.mass_z * sway) - resistance * roll -
                                   encounter.rate(index, aft.roll_momentum, fore.roll_momentum);
            const double neutral_axis = (edges[index].neutral_axis + edges[index + 1].neutral_axis) / 2;
            out[index] = {torque + neutral_axis * force, force, squared * cell.yaw_inertia * yaw};
            aft = fore;
        }
    }

    void imbalance(const Complex*, const CellLoad* loads, Complex* out) const {
        const CellEdge* edges = encounter.ship.edges;
        CellLoad total;
        for (std::size_t index = 0; index < encounter.ship.cell_count; ++index) {
            total.along += loads[index].along;
            total.across += loads[index].across;
            total.couple += (edges[index].x + edges[index + 1].x) / 2 * loads[index].across + loads[index].couple;
        }
        out[0] = total.across, out[1] = total.along, out[2] = total.couple;
    }
};

}  // namespace
}  // namespace hullfatigue
