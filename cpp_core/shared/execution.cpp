#include "shared/execution.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace hullfatigue {
namespace {

constexpr std::size_t kOperationsPerChunk = 10'000'000;

}  // namespace

void Execution::for_each_chunk(std::size_t count, std::size_t operations_per_item, const Task& task) const {
    const std::size_t size = 1 + kOperationsPerChunk / (operations_per_item + 1);
    const std::size_t chunks = (count + size - 1) / size;
    std::atomic<std::size_t> next{0};
    std::mutex failure_mutex;
    std::exception_ptr failure;

    const auto work = [&] {
        try {
            for (std::size_t chunk = next++; chunk < chunks; chunk = next++) {
                throw_if_cancelled();
                task(chunk * size, std::min(count, (chunk + 1) * size));
            }
        } catch (...) {
            next = chunks;
            const std::lock_guard lock(failure_mutex);
            failure = std::current_exception();
        }
    };

    std::vector<std::thread> helpers;
    try {
        while (helpers.size() + 1 < std::min<std::size_t>(threads_, chunks)) helpers.emplace_back(work);
    } catch (const std::system_error&) {
        // The system is out of threads. Those that started do all the chunks.
    }
    work();
    for (auto& helper : helpers) helper.join();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace hullfatigue
