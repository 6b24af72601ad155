// The flow around each section of a hull that sways, heaves and rolls, tabulated over frequency.
//
// z is measured from the waterline, and only the port side is held. Nothing here has the water's density.
#pragma once

#include <cstddef>
#include <vector>

#include "shared/buffer.hpp"
#include "shared/dispatch.hpp"
#include "shared/execution.hpp"
#include "wave_loads/spline.hpp"

namespace hullfatigue {

// It runs from the keel upward, so its normal into the water is (dz, -dy).
struct SectionPanel {
    double y0, z0, y1, z1;
};

// A half section. Its lids close it along the waterline, towards the centreline.
struct Contour {
    std::vector<SectionPanel> wet, lids;
};

// A row of a section's table has the real and the imaginary part of each potential, as a run over the panels.
// The complex added masses follow them.
enum Potential : std::size_t { kSwayPotential, kHeavePotential, kRollPotential, kPotentials };
enum AddedMass : std::size_t { kHeaveMass, kSwayMass, kSwayRollMass, kRollMass, kAddedMasses };

constexpr std::size_t kTableFrequencies = 32;

constexpr std::size_t row_size(std::size_t wet_panels) { return 2 * (kPotentials * wet_panels + kAddedMasses); }

struct Section {
    const SectionPanel* panels;  // the wet ones, then the lids
    std::size_t wet_count, panel_count;
    const double* table;  // [frequency, value or curvature, row]
};

class SectionTable {
  public:
    // The length sets the range of the frequencies.
    SectionTable(const std::vector<Contour>& contours, double length_m, const Execution& execution);
    SectionTable(const SectionTable&) = delete;

    const std::vector<Section>& sections() const { return sections_; }
    std::size_t size_bytes() const { return storage_.size() * sizeof(double); }
    std::size_t panel_count() const { return panels_.size(); }

    // Where a wave number, frequency^2 / g, lies in the table.
    SplinePlace place(double wave_number_per_m) const;
    // Writes [section, added mass, real or imaginary]: added mass - i damping / frequency, over the density.
    void added_masses(double wave_number_per_m, double* masses) const;

  private:
    Spline over_frequency_;
    double length_m_;
    std::vector<SectionPanel> panels_;
    std::vector<double> storage_;
    std::vector<Section> sections_;
};

// How a node of the contour lies to the mirror image, above the water, of a point in the flow.
struct ImageOffset {
    double depth, across, distance, log_distance,
        angle;  // depth is negative, and the angle is that of -(depth, across)
};

// What a panel induces at a point, without the waves.
struct RankineInfluence {
    double source, dipole;
};

struct PotentialProblem {
    const SectionPanel* panels;
    const std::size_t* first_nodes;  // of each panel; its other node is the next
    std::size_t panel_count, node_count, point_count;
    // For the panels' centres and then the points on the lids, each on the port and then on the starboard side:
    const ImageOffset* offsets;       // [point, side, node]
    const RankineInfluence* rankine;  // [point, side, panel]
    const double* wave_numbers_per_m;
    double* scratch;
    double* table;

    static constexpr std::size_t scratch_size(std::size_t panels, std::size_t nodes, std::size_t points) {
        return 2 * kWidestVector * (2 * (panels + 2) * (points + panels + 2) + 4 * nodes);
    }
};

// Writes the potentials of each row of values.
template <InstructionSet>
void potentials_kernel(const PotentialProblem& problem);

}  // namespace hullfatigue
