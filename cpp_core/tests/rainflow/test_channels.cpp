#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "rainflow/counting.hpp"
#include "rainflow/exact_sum.hpp"
#include "tests/check.hpp"

using namespace hullfatigue;

struct Sums {
    double cycles = 0, cubed_ranges = 0;
};

// The four-point rule on a stack, with the residue as half cycles.
Sums plain_count(const double* samples, std::size_t count) {
    std::vector<double> open;
    Sums sums;
    const auto add = [&](double range, double weight) {
        sums.cycles += weight;
        sums.cubed_ranges += weight * range * range * range;
    };
    for (const double* sample = samples; sample < samples + count; ++sample) {
        const auto back = [&](std::size_t steps) { return open[open.size() - steps]; };
        if (!open.empty() && *sample == back(1)) continue;
        if (open.size() > 1 && (back(1) > back(2)) == (*sample > back(1))) open.pop_back();
        open.push_back(*sample);
        while (open.size() > 3) {
            const double inner = std::abs(back(2) - back(3));
            if (inner > std::abs(back(1) - back(2)) || inner > std::abs(back(3) - back(4))) break;
            add(inner, 1);
            open.erase(open.end() - 3, open.end() - 1);
        }
    }
    for (std::size_t index = 1; index < open.size(); ++index) add(std::abs(open[index] - open[index - 1]), 0.5);
    return sums;
}

// Whole numbers give ties and plateaus, and make the plain sum exact.
void counting_agrees_with_a_plain_stack(std::size_t channels, std::size_t length, bool is_float32, bool listed) {
    std::mt19937 random(length);
    std::vector<double> samples(channels * length);
    for (double& sample : samples) sample = double(random() % 40);
    const std::vector<float> narrow(samples.begin(), samples.end());

    RainflowSettings settings;
    settings.range_edges_mpa = {0, 10, 40}, settings.mean_edges_mpa = {0, 40};
    settings.curves.emplace_back().add_segment(3, 12, 0);
    settings.curve_indices.assign(channels, 0), settings.stress_factors.assign(channels, 1);
    std::vector<double> cycles(channels), largest(channels), histogram(2 * channels), matrix(2 * channels);
    std::vector<double> ranges(length), means(length), counts(length);
    std::vector<std::int64_t> digits(channels * kSumDigits), starts(length), ends(length);
    CycleList list{ranges.data(), means.data(), counts.data(), starts.data(), ends.data()};

    RainflowJob job;
    job.channels = channels, job.sample_count = length, job.is_float32 = is_float32;
    job.samples = is_float32 ? static_cast<const void*>(narrow.data()) : samples.data();
    job.closed = job.open = {cycles.data(), largest.data(), digits.data(), histogram.data(), matrix.data()};
    job.list = listed ? &list : nullptr;
    count_rainflow(settings, job, Execution(4));

    for (std::size_t channel = 0; channel < channels; ++channel) {
        const Sums expected = plain_count(&samples[channel * length], length);
        CHECK(cycles[channel] == expected.cycles);
        CHECK(histogram[2 * channel] + histogram[2 * channel + 1] == expected.cycles);
        CHECK(is_close(carry_sum(&digits[channel * kSumDigits]), expected.cubed_ranges / 1e12, 1e-12));
    }
    for (std::size_t cycle = 0; cycle < list.size; ++cycle) {
        CHECK(ranges[cycle] == std::abs(samples[starts[cycle]] - samples[ends[cycle]]));
    }
}

int main() {
    for (const InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        for (std::size_t length = 1; length <= 150; ++length) {
            counting_agrees_with_a_plain_stack(1, length, length % 2, length % 3);
        }
        for (std::size_t length = kBlockSamples - 2; length <= kBlockSamples + 2; ++length) {
            counting_agrees_with_a_plain_stack(1, length, false, true);
        }
        counting_agrees_with_a_plain_stack(12, 3 * kBlockSamples + 5, true, false);  // on several threads
    }
}
