#include <algorithm>
#include <vector>

#include "shared/execution.hpp"
#include "tests/check.hpp"

using namespace hullfatigue;

constexpr std::size_t kHeavy = 1'000'000;

void every_item_is_visited_once() {
    for (const std::size_t count : {0, 1, 11, 12, 1000}) {
        std::vector<int> visits(count);
        Execution(4).for_each_chunk(count, kHeavy, [&](std::size_t begin, std::size_t end) {
            while (begin < end) ++visits[begin++];
        });
        CHECK(std::size_t(std::count(visits.begin(), visits.end(), 1)) == count);
    }
}

void cancelling_stops_the_work() {
    Execution execution(2);
    std::atomic<int> chunks{0};
    bool thrown = false;
    try {
        execution.for_each_chunk(100'000, kHeavy, [&](std::size_t, std::size_t) {
            execution.cancel();
            ++chunks;
        });
    } catch (const Cancelled&) {
        thrown = true;
    }
    CHECK(thrown && chunks <= 2);
}

void a_poll_that_throws_stops_one_piece_of_work() {
    std::atomic<int> polls{0}, chunks{0};
    const Execution execution(2, [&] {
        if (++polls == 3) throw std::domain_error("interrupted");
    });
    const auto count_chunks = [&](std::size_t, std::size_t) { ++chunks; };
    bool thrown = false;
    try {
        execution.for_each_chunk(100'000, kHeavy, count_chunks);
    } catch (const std::domain_error&) {
        thrown = true;
    }
    chunks = 0;
    execution.for_each_chunk(1, kHeavy, count_chunks);
    CHECK(thrown && chunks == 1);
}

int main() {
    every_item_is_visited_once();
    cancelling_stops_the_work();
    a_poll_that_throws_stops_one_piece_of_work();
}
