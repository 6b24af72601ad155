// Green's identity on a section, by least squares. Each lane is one frequency.
#include "wave_loads/kernels/wave_source.hpp"
#include "wave_loads/sections.hpp"

namespace hullfatigue {
namespace {

// The unknowns' columns, then those of two right-hand sides.
struct Equations {
    Complex* matrix;    // [column, row]
    Complex* triangle;  // [row, column]
    std::size_t rows, unknowns;

    Complex* column(std::size_t index) const { return matrix + index * rows; }
    Complex& solved(std::size_t row, std::size_t index) const { return triangle[row * (unknowns + 2) + index]; }
    Complex* end() const { return triangle + (unknowns + 2) * (unknowns + 2); }
};

Equations equations_at(Complex* storage, const PotentialProblem& problem) {
    return {storage, storage + (problem.panel_count + 2) * problem.point_count, problem.point_count,
            problem.panel_count};
}

// By modified Gram-Schmidt, which needs no pivots, so that all lanes take the same steps.
void solve(const Equations& equations, std::size_t sides) {
    const std::size_t rows = equations.rows, unknowns = equations.unknowns;
    for (std::size_t step = 0; step < unknowns; ++step) {
        const Complex* basis = equations.column(step);
        Vec squared_length = {};
        for (std::size_t row = 0; row < rows; ++row) squared_length += squared_size(basis[row]);
        const Vec scale = 1 / squared_length;
        for (std::size_t later = step + 1; later < unknowns + sides; ++later) {
            Complex* column = equations.column(later);
            Complex along, across;
            for (std::size_t row = 0; row < rows; ++row) {
                along += basis[row].re * column[row];
                across += basis[row].im * column[row];
            }
            const Complex share = equations.solved(step, later) = scale * (along - times_i(across));
            for (std::size_t row = 0; row < rows; ++row) column[row] -= share * basis[row];
        }
    }
    for (std::size_t side = unknowns; side < unknowns + sides; ++side) {
        for (std::size_t row = unknowns; row-- > 0;) {
            for (std::size_t later = row + 1; later < unknowns; ++later) {
                equations.solved(row, side) -= equations.solved(row, later) * equations.solved(later, side);
            }
        }
    }
}

struct Influence {
    Complex source, dipole;  // the integrals of G and of its normal derivative over a panel
};

// G = ln(r / r_image) - 2 Re F + 2 pi i Re e^Z, and the integral of F over Z is F + ln(-Z).
Influence influence(const RankineInfluence& rankine, const ImageOffset* offsets, const WaveSource* sources,
                    double along_y, double along_z, Vec inverse_wave_number) {
    const Complex local = sources[1].local - sources[0].local, outgoing = sources[1].outgoing - sources[0].outgoing;
    const double logs =
        along_z * (offsets[1].log_distance - offsets[0].log_distance) - along_y * (offsets[1].angle - offsets[0].angle);
    return {{rankine.source - 2 * inverse_wave_number * (along_z * local.re - along_y * local.im + logs),
             2 * kPi * inverse_wave_number * (along_z * outgoing.re - along_y * outgoing.im)},
            {rankine.dipole - 2 * local.im, 2 * kPi * outgoing.im}};
}

// Heave is the same on both sides. Sway and roll are opposite.
void set_up(const PotentialProblem& problem, Vec wave_number, const Equations& same, const Equations& opposite) {
    const std::size_t panels = problem.panel_count, nodes = problem.node_count;
    const Vec log_wave_number = log(wave_number), inverse_wave_number = 1 / wave_number;
    auto* sources = reinterpret_cast<WaveSource*>(opposite.end());
    for (std::size_t point = 0; point < problem.point_count; ++point) {
        const ImageOffset* offsets = problem.offsets + 2 * point * nodes;
        for (std::size_t node = 0; node < 2 * nodes; ++node) {
            sources[node] = wave_source(offsets[node], wave_number, log_wave_number);
        }
        Complex sway, heave, roll;
        for (std::size_t index = 0; index < panels; ++index) {
            const SectionPanel& panel = problem.panels[index];
            const double dy = panel.y1 - panel.y0, dz = panel.z1 - panel.z0, length = __builtin_sqrt(dy * dy + dz * dz);
            const double along_y = dy / length, along_z = dz / length;
            const auto from_side = [&](std::size_t side) {
                const std::size_t node = side * nodes + problem.first_nodes[index];
                return influence(problem.rankine[(2 * point + side) * panels + index], offsets + node, sources + node,
                                 along_y, along_z, inverse_wave_number);
            };
            const Influence port = from_side(0), starboard = from_side(1);
            const Complex own{splat(index == point ? kPi : 0), {}};
            same.column(index)[point] = own + port.dipole + starboard.dipole;
            opposite.column(index)[point] = own + port.dipole - starboard.dipole;
            const double lever = -((panel.y0 + panel.y1) * along_y + (panel.z0 + panel.z1) * along_z) / 2;
            heave -= along_y * (port.source + starboard.source);
            sway += along_z * (port.source - starboard.source);
            roll += lever * (port.source - starboard.source);
        }
        same.column(panels)[point] = heave;
        opposite.column(panels)[point] = sway;
        opposite.column(panels + 1)[point] = roll;
    }
}

void write(const PotentialProblem& problem, std::size_t first, Potential motion, const Equations& equations,
           std::size_t side) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
        double* run =
            problem.table + 2 * (first + lane) * row_size(problem.panel_count) + 2 * motion * problem.panel_count;
        for (std::size_t panel = 0; panel < problem.panel_count; ++panel) {
            const Complex& potential = equations.solved(panel, problem.panel_count + side);
            run[panel] = potential.re[lane], run[problem.panel_count + panel] = potential.im[lane];
        }
    }
}

}  // namespace

template <>
void potentials_kernel<kThisSet>(const PotentialProblem& problem) {
    const Equations same = equations_at(reinterpret_cast<Complex*>(problem.scratch), problem);
    const Equations opposite = equations_at(same.end(), problem);
    for (std::size_t first = 0; first < kTableFrequencies; first += kLanes) {
        set_up(problem, load(problem.wave_numbers_per_m + first), same, opposite);
        solve(same, 1);
        solve(opposite, 2);
        write(problem, first, kHeavePotential, same, 0);
        write(problem, first, kSwayPotential, opposite, 0);
        write(problem, first, kRollPotential, opposite, 1);
    }
}

}  // namespace hullfatigue
