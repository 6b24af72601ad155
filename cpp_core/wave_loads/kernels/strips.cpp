// From the sections to the waves' loads on each cell, then to the motions and the loads at the cuts.
#include "wave_loads/strips.hpp"

#include "wave_loads/kernels/cell_loads.hpp"
#include "wave_loads/kernels/section_forces.hpp"

namespace hullfatigue {
namespace {

// The waves of one vector. Lanes past the last wave repeat the first.
struct WaveGroup {
    const Wave* waves;
    std::size_t first, count;

    const Wave& in(std::size_t lane) const { return waves[first + (lane < count ? lane : 0)]; }
    Vec of(double Wave::* field) const {
        Vec values = {};
        for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = in(lane).*field;
        return values;
    }
    void write(double* row, Complex values) const {
        for (std::size_t lane = 0; lane < count; ++lane) {
            double* pair = row + 2 * waves[first + lane].column;
            pair[0] = values.re[lane], pair[1] = values.im[lane];
        }
    }
};

struct Workspace {
    Vec *values, *curvatures;  // [section value, station]
    AddedMasses* masses;
    CellLoad* wave_loads[kPlanes];
    CellLoad *loads, *forward_of;
    Complex* fluxes;

    Workspace(const StripShip& ship, double* scratch) {
        static_assert(sizeof(AddedMasses) + 4 * sizeof(CellLoad) <= kScratchPerEdge * sizeof(Vec));
        const std::size_t edges = ship.cell_count + 1, size = kSectionValues * ship.stations.count;
        values = reinterpret_cast<Vec*>(scratch), curvatures = values + size;
        masses = reinterpret_cast<AddedMasses*>(curvatures + size);
        wave_loads[0] = reinterpret_cast<CellLoad*>(masses + edges), wave_loads[1] = wave_loads[0] + edges;
        loads = wave_loads[1] + edges, forward_of = loads + edges;
        fluxes = reinterpret_cast<Complex*>(forward_of + edges);
    }
};

SectionWaves section_waves(const WaveGroup& group, double gravity) {
    const Vec frequency = group.of(&Wave::frequency), encounter = group.of(&Wave::encounter);
    SectionWaves waves{frequency * frequency / gravity,
                       group.of(&Wave::sine),
                       encounter < 0 ? splat(-1) : splat(1),
                       2 * kTableFrequencies,
                       0,
                       {}};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const SplinePlace& place = group.in(lane).in_table;
        const std::size_t row = 2 * place.knot;
        waves.weights[row][lane] = place.value, waves.weights[row + 1][lane] = place.curvature;
        waves.weights[row + 2][lane] = place.next_value, waves.weights[row + 3][lane] = place.next_curvature;
        if (row < waves.first_row) waves.first_row = row;
        if (row + 4 > waves.end_row) waves.end_row = row + 4;
    }
    return waves;
}

void spline_sections(const StripJob& job, const WaveGroup& group, const Workspace& space) {
    const std::size_t stations = job.ship.stations.count, used = job.motions ? kSectionValues : kDiffraction;
    const SectionWaves waves = section_waves(group, job.ship.gravity);
    for (std::size_t station = 0; station < stations; ++station) {
        Vec values[kSectionValues] = {};
        integrate_pressure(job.ship.sections[station], waves, space.fluxes, values);
        if (job.motions) integrate_potentials(job.ship.sections[station], waves, space.fluxes, values);
        for (std::size_t value = 0; value < used; ++value) space.values[value * stations + station] = values[value];
    }
    for (std::size_t value = 0; value < used; ++value) {
        find_curvatures(job.ship.stations, space.values + value * stations, space.curvatures + value * stations);
    }
}

// The wave's phase along the ship is applied after the spline, which could not follow it.
void find_wave_loads(const Encounter& encounter, const WaveGroup& group, const Workspace& space) {
    const StripShip& ship = encounter.ship;
    const Vec frequency = group.of(&Wave::frequency);
    const Vec number_along = frequency * frequency / ship.gravity * group.of(&Wave::cosine);
    const double weight = ship.density * ship.gravity;
    struct AtEdge {
        Vec up, across, roll, on_area, on_area_moment;
        Complex phase, diffraction[kPotentials];
    };
    const auto at_edge = [&](std::size_t index, Complex phase) {
        const CellEdge& edge = ship.edges[index];
        const auto value = [&](std::size_t which) {
            const std::size_t start = which * ship.stations.count;
            return value_at(edge.between_sections, space.values + start, space.curvatures + start);
        };
        for (std::size_t mass = 0; mass < kAddedMasses; ++mass) {
            space.masses[index].of[mass] =
                ship.density * Complex{value(kMasses + 2 * mass), value(kMasses + 2 * mass + 1)};
        }
        AtEdge found{
            value(kPressureUp), value(kPressureAcross), value(kPressureRoll), value(kPressureOnArea), {}, phase, {}};
        found.on_area_moment = value(kPressureOnAreaMoment) - edge.neutral_axis * found.on_area;
        for (std::size_t motion = 0; motion < kPotentials; ++motion) {
            const Complex integral{value(kDiffraction + 2 * motion), value(kDiffraction + 2 * motion + 1)};
            found.diffraction[motion] = -ship.density * frequency * times_i(integral);
        }
        return found;
    };
    AtEdge aft = at_edge(0, turned_by(-number_along * ship.edges[0].x));
    for (std::size_t index = 0; index < ship.cell_count; ++index) {
        const double length = ship.edges[index + 1].x - ship.edges[index].x;
        const Vec half_angle = -number_along * (length / 2);
        const Complex half_turn = turned_by(half_angle), central = aft.phase * half_turn;
        // The mean over the cell, or a wave as short as the cells would seem endless.
        const Complex phase = (half_angle == 0 ? splat(1) : half_turn.im / half_angle) * central;
        const AtEdge fore = at_edge(index + 1, central * half_turn);
        const auto pressure = [&](Vec at_aft, Vec at_fore) {
            return -weight * length / 2 * (at_aft + at_fore) * phase;
        };
        const auto diffraction = [&](Potential motion) {
            const Complex at_aft = aft.diffraction[motion], at_fore = fore.diffraction[motion];
            return encounter.rate(index, 0.5 * (at_aft + at_fore) * phase, at_aft * aft.phase, at_fore * fore.phase);
        };
        space.wave_loads[0][index] = {weight * (fore.on_area - aft.on_area) * phase,
                                      pressure(aft.up, fore.up) + diffraction(kHeavePotential),
                                      weight * (fore.on_area_moment - aft.on_area_moment) * phase};
        const Complex force = times_i(pressure(aft.across, fore.across)) + diffraction(kSwayPotential);
        const Complex torque = times_i(pressure(aft.roll, fore.roll)) + diffraction(kRollPotential);
        const double neutral_axis = (ship.edges[index].neutral_axis + ship.edges[index + 1].neutral_axis) / 2;
        space.wave_loads[1][index] = {torque + neutral_axis * force, force, {}};
        aft = fore;
    }
}

// `out` is [load, cut, wave].
void write_cuts(const StripJob& job, const WaveGroup& group, const Workspace& space, const CellLoad* loads,
                double moment_sign, double* out) {
    const CellEdge* edges = job.ship.edges;
    const auto with_part = [&](std::size_t cell, double share, double x) {
        const CellLoad &ahead = space.forward_of[cell + 1], &own = loads[cell];
        const double arm = moment_sign * (edges[cell + 1].x - x);
        return CellLoad{ahead.along + share * own.along, ahead.across + share * own.across,
                        ahead.couple + arm * ahead.across + share * (own.couple + arm / 2 * own.across)};
    };
    space.forward_of[job.ship.cell_count] = {};
    for (std::size_t cell = job.ship.cell_count; cell-- > 0;)
        space.forward_of[cell] = with_part(cell, 1, edges[cell].x);
    const std::size_t row = 2 * job.wave_count, block = job.cut_count * row;
    for (std::size_t index = 0; index < job.cut_count; ++index) {
        const Cut& cut = job.cuts[index];
        const CellLoad total = with_part(cut.cell, cut.share, cut.x);
        group.write(out + index * row, total.along);
        group.write(out + block + index * row, total.across);
        group.write(out + 2 * block + index * row, total.couple);
    }
}

template <class Plane>
void find_motions(const Plane& plane, const CellLoad* wave_loads, CellLoad* loads, Complex* motions) {
    const std::size_t count = plane.freedoms();
    Complex columns[kMostFreedoms + 1][kMostFreedoms];
    for (std::size_t freedom = 0; freedom < count; ++freedom) {
        Complex unit[kMostFreedoms];
        unit[freedom].re = splat(-1);
        plane.loads(unit, loads);
        plane.imbalance(unit, loads, columns[freedom]);
    }
    const Complex at_rest[kMostFreedoms];
    plane.imbalance(at_rest, wave_loads, columns[count]);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
        double rows[2 * kMostFreedoms * (kMostFreedoms + 1)];
        const auto entry = [&](std::size_t row, std::size_t column) { return rows + 2 * (row * (count + 1) + column); };
        for (std::size_t row = 0; row < count; ++row) {
            for (std::size_t column = 0; column <= count; ++column) {
                entry(row, column)[0] = columns[column][row].re[lane],
                           entry(row, column)[1] = columns[column][row].im[lane];
            }
        }
        solve_motions(rows, count);
        for (std::size_t row = 0; row < count; ++row) {
            motions[row].re[lane] = entry(row, count)[0], motions[row].im[lane] = entry(row, count)[1];
        }
    }
}

template <class Plane>
void write_free(const StripJob& job, const WaveGroup& group, const Workspace& space, const Plane& plane,
                std::size_t index) {
    const CellLoad* of_waves = space.wave_loads[index];
    Complex motions[kMostFreedoms];
    find_motions(plane, of_waves, space.loads, motions);
    for (std::size_t freedom = 0; freedom < kMostFreedoms; ++freedom) {
        group.write(job.motions + 2 * (index * kMostFreedoms + freedom) * job.wave_count, motions[freedom]);
    }
    plane.loads(motions, space.loads);
    for (std::size_t cell = 0; cell < job.ship.cell_count; ++cell) {
        space.loads[cell].along += of_waves[cell].along;
        space.loads[cell].across += of_waves[cell].across;
        space.loads[cell].couple += of_waves[cell].couple;
    }
    const std::size_t size = 2 * kLoadsPerPlane * job.cut_count * job.wave_count;
    write_cuts(job, group, space, space.loads, Plane::kMomentSign, job.loads + index * size);
}

template <class Plane>
void write_by_cause(const StripJob& job, const WaveGroup& group, const Workspace& space, const Plane& plane,
                    std::size_t index) {
    const std::size_t size = 2 * kLoadsPerPlane * job.cut_count * job.wave_count;
    write_cuts(job, group, space, space.wave_loads[index], Plane::kMomentSign, job.loads + index * size);
    for (std::size_t cause = 1; cause < kCauses; ++cause) {
        Complex unit[kMostFreedoms];
        unit[cause - 1].re = splat(1);
        plane.loads(unit, space.loads);
        write_cuts(job, group, space, space.loads, Plane::kMomentSign, job.loads + (cause * kPlanes + index) * size);
    }
}

}  // namespace

// The scratch space starts as zeros, which the values that are not used keep.
template <>
void strips_kernel<kThisSet>(const StripJob& job, std::size_t begin, std::size_t end, double* scratch) {
    const Workspace space(job.ship, scratch);
    for (std::size_t first = begin; first < end; first += kLanes) {
        const WaveGroup group{job.waves, first, end - first < kLanes ? end - first : kLanes};
        const Encounter encounter{job.ship, group.of(&Wave::encounter), space.masses};
        spline_sections(job, group, space);
        find_wave_loads(encounter, group, space);
        if (job.motions) {
            write_free(job, group, space, VerticalPlane{encounter}, 0);
            write_free(job, group, space, LateralPlane{encounter}, 1);
        } else {
            write_by_cause(job, group, space, VerticalPlane{encounter}, 0);
            write_by_cause(job, group, space, LateralPlane{encounter}, 1);
        }
    }
}

}  // namespace hullfatigue
