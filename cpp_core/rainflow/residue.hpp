// The four-point rule, and what becomes of the reversals that it leaves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace hullfatigue {

struct Point {
    double stress;
    double index;
};

enum class ResidueRule { half_cycles, repeated, discarded };

// The reversals of an unbroken history that belong to no closed cycle yet, with its first and last sample.
//
// Two neighbours close a cycle when they lie within the points on either side. Of equal peaks the later counts as the
// higher, and of equal valleys the earlier as the lower. With no ties left, the same samples pair up in whatever order
// cycles are taken out, so blocks, pieces and merges agree even in their indices. Constant amplitude leaves 4 points
// at most.
class Residue {
  public:
    const std::vector<Point>& points() const { return points_; }
    void clear() { points_.clear(); }

    // Takes any next sample, and calls `on_cycle(from, to)` for each cycle that it closes.
    template <class OnCycle>
    void add(Point next, OnCycle&& on_cycle) {
        if (!points_.empty() && is_extended_by(next.stress)) points_.pop_back();
        while (points_.size() >= 3) {
            const Point *last = &points_.back(), before = last[-2], from = last[-1], to = last[0];
            if (!closes(before.stress, from.stress, to.stress, next.stress)) break;
            on_cycle(from, to);
            points_.resize(points_.size() - 2);
        }
        points_.push_back(next);
    }

    // Calls `on_cycle(from, to)` and `on_half_cycle(from, to)` as if the history ended here.
    template <class OnCycle, class OnHalfCycle>
    void finish(ResidueRule rule, OnCycle&& on_cycle, OnHalfCycle&& on_half_cycle) const {
        if (points_.size() < 2) return;
        Residue rest;
        rest.closes_every_tie_ = true;
        rest.points_.reserve(points_.size() + 1);
        for (const Point& point : points_) rest.add(point, on_cycle);
        if (rule == ResidueRule::repeated) rest.close_by_repeating(on_cycle);
        if (rule != ResidueRule::half_cycles) return;
        for (std::size_t i = 1; i < rest.points_.size(); ++i) on_half_cycle(rest.points_[i - 1], rest.points_[i]);
    }

  private:
    // Whether the last point proves to be no reversal.
    bool is_extended_by(double stress) const {
        const Point* last = &points_.back();
        if (stress == last->stress) return true;
        return points_.size() > 1 && (stress > last->stress) == (last->stress > last[-1].stress);
    }

    bool closes(double before, double from, double to, double after) const {
        if (from > to) return before <= to && after >= from;
        return closes_every_tie_ ? before >= to && after <= from : before > to && after < from;
    }

    // ASTM E1049, 5.4.5: a repeating history is counted from its highest peak round to that peak again.
    template <class OnCycle>
    void close_by_repeating(OnCycle&& on_cycle) {
        std::vector<Point> period;
        period.swap(points_);
        const auto is_lower = [](const Point& a, const Point& b) { return a.stress < b.stress; };
        const std::size_t highest = std::max_element(period.begin(), period.end(), is_lower) - period.begin();
        for (std::size_t step = 0; step <= period.size(); ++step)
            add(period[(highest + step) % period.size()], on_cycle);
        on_cycle(points_[0], points_[1]);
    }

    std::vector<Point> points_;
    bool closes_every_tie_ = false;
};

}  // namespace hullfatigue
