#include <algorithm>
#include <array>
#include <random>
#include <vector>

#include "rainflow/counting.hpp"
#include "rainflow/exact_sum.hpp"
#include "tests/check.hpp"

using namespace hullfatigue;

using Cycle = std::array<double, 5>;  // range, mean, count, start, end
using Digits = std::array<std::int64_t, kSumDigits>;

// The columns have no spare room, so that a sanitizer sees any write past a cycle.
std::vector<Cycle> counted(const std::vector<double>& samples, const RainflowSettings& settings = {},
                           const Execution& execution = Execution(1)) {
    const std::size_t room = samples.size() + samples.empty();
    std::vector<double> ranges(room), means(room), counts(room);
    std::vector<std::int64_t> starts(room), ends(room);
    CycleList list{ranges.data(), means.data(), counts.data(), starts.data(), ends.data()};
    double cycles = 0, largest = 0;
    RainflowJob job;
    job.channels = 1;
    job.samples = samples.data();
    job.sample_count = samples.size();
    job.closed = job.open = {&cycles, &largest, nullptr, nullptr, nullptr};
    job.list = &list;
    CHECK(count_rainflow(settings, job, execution)[0].refused_sample == -1);
    std::vector<Cycle> found;
    for (std::size_t i = 0; i < list.size; ++i) {
        found.push_back({ranges[i], means[i], counts[i], double(starts[i]), double(ends[i])});
    }
    std::sort(found.begin(), found.end());
    return found;
}

std::vector<Cycle> counted_sample_by_sample(const std::vector<double>& samples, ResidueRule rule) {
    std::vector<Cycle> found;
    const auto adding = [&](double count) {
        return [&found, count](Point a, Point b) {
            found.push_back({std::abs(a.stress - b.stress), (a.stress + b.stress) / 2, count, a.index, b.index});
        };
    };
    Residue residue;
    for (std::size_t i = 0; i <= samples.size(); ++i) {
        if (i < samples.size() && !std::isnan(samples[i])) {
            residue.add({samples[i], double(i)}, adding(1));
        } else {
            residue.finish(rule, adding(1), adding(0.5));
            residue.clear();
        }
    }
    std::sort(found.begin(), found.end());
    return found;
}

void the_example_of_astm_e1049() {
    const std::vector<Cycle> expected = {{3, -0.5, 0.5, 0, 1}, {4, -1, 0.5, 1, 2}, {4, 1, 1, 4, 5},
                                         {6, 1, 0.5, 7, 8},    {8, 0, 0.5, 6, 7},  {8, 1, 0.5, 2, 3},
                                         {9, 0.5, 0.5, 3, 6}};
    CHECK(counted({-2, 1, -3, 5, -1, 3, -4, 4, -2}) == expected);
}

void the_kernels_find_the_cycles_of_the_stack() {
    std::mt19937 random(1);
    std::vector<std::size_t> sizes = {1031, 1032, 1033, kBlockSamples - 1, kBlockSamples + 1, 2 * kBlockSamples + 70};
    for (std::size_t size = 0; size < 210; ++size) sizes.push_back(size);
    for (const std::size_t size : sizes) {
        for (const unsigned levels : {2, 5, 100'000}) {
            for (const unsigned steps_a_level : {1, 30}) {
                std::vector<double> samples(size);
                for (std::size_t i = 0; i < size; ++i)
                    samples[i] = i && random() % steps_a_level ? samples[i - 1] : random() % levels;
                if (size && random() % 3 == 0) samples[random() % size] = std::nan("");
                RainflowSettings settings;
                settings.split_at_gaps = true;
                settings.residue = ResidueRule(random() % 3);
                CHECK(counted(samples, settings) == counted_sample_by_sample(samples, settings.residue));
            }
        }
    }
}

void swings_that_die_away_close_at_once_when_a_larger_one_comes() {
    std::vector<double> samples;
    for (int size = 50'000; size > 0; --size) samples.push_back(size % 2 ? -size : size);
    CHECK(counted(samples).size() == samples.size() - 1);
    samples.push_back(1e6);
    CHECK(counted(samples).size() == 24'999 + 2);
}

void a_sum_keeps_every_bit_in_any_order() {
    std::vector<double> terms = {0x1p100, 0x1p-300, 3, 0x1.fffffffffffffp-1, 0x1p-53, 0};
    Digits expected = {};
    expected[0] = std::int64_t{1} << 19;
    expected[10] = 2;
    expected[13] = 8;
    for (std::size_t split = 0; split <= terms.size(); ++split) {
        std::rotate(terms.begin(), terms.begin() + 1, terms.end());
        Digits digits = {};
        for (std::vector part :
             {std::vector(terms.begin(), terms.begin() + split), std::vector(terms.begin() + split, terms.end())}) {
            const std::size_t count = part.size();
            part.resize(padded(count), 7);
            add_exactly(part.data(), count, 0.5, digits.data());
        }
        CHECK(digits == expected);
        CHECK(carry_sum(digits.data()) == 0x1p99);
    }
}

void cancelling_stops_the_count() {
    Execution execution(1);
    execution.cancel();
    bool thrown = false;
    try {
        counted({0, 1, 0}, {}, execution);
    } catch (const Cancelled&) {
        thrown = true;
    }
    CHECK(thrown);
}

int main() {
    for (const InstructionSet set : supported_instruction_sets()) {
        use_instruction_set(set);
        the_example_of_astm_e1049();
        the_kernels_find_the_cycles_of_the_stack();
        swings_that_die_away_close_at_once_when_a_larger_one_comes();
        a_sum_keeps_every_bit_in_any_order();
    }
    cancelling_stops_the_count();
}
