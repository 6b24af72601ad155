#include "wave_loads/sections.hpp"

#include <algorithm>
#include <cmath>

namespace hullfatigue {
namespace {

// Of the wave number times the ship's length.
constexpr double kLowest = 0.05, kHighest = 3000;
// The potential inside the section must vanish at these, which removes the irregular frequencies.
constexpr std::size_t kPointsPerLid = 4;

struct Point {
    double y, z;
};

std::vector<double> log_wave_numbers() {
    std::vector<double> logs(kTableFrequencies);
    for (std::size_t index = 0; index < logs.size(); ++index) {
        logs[index] = std::log(kLowest) + std::log(kHighest / kLowest) * double(index) / double(logs.size() - 1);
    }
    return logs;
}

// Of the potential ln(distance). A panel induces no dipole potential at its own centre.
RankineInfluence rankine_influence(const SectionPanel& panel, Point point, bool is_own) {
    const double dy = panel.y1 - panel.y0, dz = panel.z1 - panel.z0, length = std::sqrt(dy * dy + dz * dz);
    const double start = ((panel.y0 - point.y) * dy + (panel.z0 - point.z) * dz) / length, end = start + length;
    const double off = ((panel.y0 - point.y) * dz - (panel.z0 - point.z) * dy) / length;
    const double angle = is_own ? 0 : std::atan2(off * length, off * off + start * end);
    const auto along = [&](double place) { return place == 0 ? 0 : place * std::log(place * place + off * off) / 2; };
    return {along(end) - along(start) - length + off * angle, angle};
}

ImageOffset image_offset(Point node, Point point) {
    const double depth = node.z + point.z, across = point.y - node.y;
    const double distance = std::sqrt(depth * depth + across * across);
    return {depth, across, distance, std::log(distance), std::atan2(-across, -depth)};
}

// Of ln(distance to the image), from the offsets of the panel's two nodes.
RankineInfluence image_influence(const SectionPanel& panel, const ImageOffset* ends) {
    const double dy = panel.y1 - panel.y0, dz = panel.z1 - panel.z0, length = std::sqrt(dy * dy + dz * dz);
    const auto integral = [&](const ImageOffset& at) {
        return (at.depth * dz - at.across * dy) * (at.log_distance - 1) - (at.depth * dy + at.across * dz) * at.angle;
    };
    return {(integral(ends[1]) - integral(ends[0])) / length, ends[1].angle - ends[0].angle};
}

std::vector<Point> field_points(const Contour& contour) {
    std::vector<Point> points;
    for (const SectionPanel& panel : contour.wet)
        points.push_back({(panel.y0 + panel.y1) / 2, (panel.z0 + panel.z1) / 2});
    for (const SectionPanel& lid : contour.lids) {
        for (std::size_t index = 0; index < kPointsPerLid; ++index) {
            points.push_back({lid.y0 + (lid.y1 - lid.y0) * (double(index) + 0.5) / kPointsPerLid, 0});
        }
    }
    return points;
}

void solve_potentials(const Contour& contour, const double* wave_numbers_per_m, double* table) {
    const std::vector<SectionPanel>& panels = contour.wet;
    std::vector<Point> nodes;
    std::vector<std::size_t> first_nodes;
    for (const SectionPanel& panel : panels) {
        const bool goes_on = !nodes.empty() && nodes.back().y == panel.y0 && nodes.back().z == panel.z0;
        if (!goes_on) nodes.push_back({panel.y0, panel.z0});
        first_nodes.push_back(nodes.size() - 1);
        nodes.push_back({panel.y1, panel.z1});
    }
    const std::vector<Point> points = field_points(contour);
    std::vector<ImageOffset> offsets;
    std::vector<RankineInfluence> rankine;
    for (std::size_t index = 0; index < 2 * points.size(); ++index) {
        const Point point{index % 2 ? -points[index / 2].y : points[index / 2].y, points[index / 2].z};
        for (const Point& node : nodes) offsets.push_back(image_offset(node, point));
        for (std::size_t panel = 0; panel < panels.size(); ++panel) {
            const RankineInfluence direct = rankine_influence(panels[panel], point, index == 2 * panel);
            const auto image = image_influence(panels[panel], &offsets[index * nodes.size() + first_nodes[panel]]);
            rankine.push_back({direct.source - image.source, direct.dipole - image.dipole});
        }
    }
    Buffer scratch(PotentialProblem::scratch_size(panels.size(), nodes.size(), points.size()));
    HULLFATIGUE_DISPATCH(potentials_kernel)
    ({panels.data(), first_nodes.data(), panels.size(), nodes.size(), points.size(), offsets.data(), rankine.data(),
      wave_numbers_per_m, scratch.data(), table});
}

// Minus the integral of each potential times a normal, over both sides.
void sum_added_masses(const std::vector<SectionPanel>& panels, double* row) {
    const std::size_t width = panels.size();
    double* masses = row + 2 * kPotentials * width;
    for (std::size_t part = 0; part < 2; ++part) {
        for (std::size_t index = 0; index < panels.size(); ++index) {
            const auto& [y0, z0, y1, z1] = panels[index];
            const auto potential = [&](Potential motion) { return row[(2 * motion + part) * width + index]; };
            const double sway = z1 - z0, heave = y0 - y1, roll = ((y0 + y1) * heave - (z0 + z1) * sway) / 2;
            masses[2 * kHeaveMass + part] -= 2 * potential(kHeavePotential) * heave;
            masses[2 * kSwayMass + part] -= 2 * potential(kSwayPotential) * sway;
            masses[2 * kSwayRollMass + part] -= potential(kRollPotential) * sway + potential(kSwayPotential) * roll;
            masses[2 * kRollMass + part] -= 2 * potential(kRollPotential) * roll;
        }
    }
}

}  // namespace

SectionTable::SectionTable(const std::vector<Contour>& contours, double length_m, const Execution& execution)
    : over_frequency_(log_wave_numbers(), std::vector<double>(kTableFrequencies, 1)), length_m_(length_m) {
    std::vector<std::size_t> starts{0};
    std::size_t most_panels = 0;
    for (const Contour& contour : contours) {
        panels_.insert(panels_.end(), contour.wet.begin(), contour.wet.end());
        panels_.insert(panels_.end(), contour.lids.begin(), contour.lids.end());
        starts.push_back(starts.back() + 2 * kTableFrequencies * row_size(contour.wet.size()));
        most_panels = std::max(most_panels, contour.wet.size());
    }
    storage_.resize(starts.back());
    const SectionPanel* panels = panels_.data();
    for (const auto& [wet, lids] : contours) {
        sections_.push_back({panels, wet.size(), wet.size() + lids.size(), storage_.data() + starts[sections_.size()]});
        panels += sections_.back().panel_count;
    }
    std::vector<double> wave_numbers_per_m = log_wave_numbers();
    for (double& each : wave_numbers_per_m) each = std::exp(each) / length_m;

    const std::size_t operations = kTableFrequencies * most_panels * most_panels * (600 + 16 * most_panels);
    execution.for_each_chunk(contours.size(), operations, [&](std::size_t begin, std::size_t end) {
        for (std::size_t index = begin; index < end; ++index) {
            if (contours[index].wet.empty()) continue;
            double* table = storage_.data() + starts[index];
            solve_potentials(contours[index], wave_numbers_per_m.data(), table);
            const std::size_t size = row_size(contours[index].wet.size());
            for (std::size_t row = 0; row < kTableFrequencies; ++row) {
                sum_added_masses(contours[index].wet, table + 2 * row * size);
            }
            for (std::size_t column = 0; column < size; ++column) {
                find_curvatures(over_frequency_.knots(), table + column, table + size + column, 2 * size);
            }
        }
    });
}

SplinePlace SectionTable::place(double wave_number_per_m) const {
    return over_frequency_.place(std::log(wave_number_per_m * length_m_));
}

void SectionTable::added_masses(double wave_number_per_m, double* masses) const {
    const SplinePlace at = place(wave_number_per_m);
    for (const Section& section : sections_) {
        const std::size_t size = row_size(section.wet_count);
        const double* first = section.table + 2 * at.knot * size + 2 * kPotentials * section.wet_count;
        for (const double* value = first; value < first + 2 * kAddedMasses; ++value) {
            *masses++ = at.value * value[0] + at.curvature * value[size] + at.next_value * value[2 * size] +
                        at.next_curvature * value[3 * size];
        }
    }
}

}  // namespace hullfatigue
