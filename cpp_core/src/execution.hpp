// Spreads work over threads, and lets another thread stop it.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <stdexcept>

namespace hullfatigue {

struct Cancelled : std::runtime_error {
    Cancelled() : std::runtime_error("the call was cancelled") {}
};

class Execution {
  public:
    explicit Execution(int threads) : threads_(threads < 1 ? 1 : threads) {}

    void cancel() { cancelled_.store(true, std::memory_order_relaxed); }
    bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
    void throw_if_cancelled() const {
        if (cancelled()) throw Cancelled();
    }

    using Task = std::function<void(std::size_t begin, std::size_t end)>;

    // Covers [0, count) in chunks of about a millisecond, judged from the floating-point operations of one item.
    // Work of a single chunk stays on the calling thread. Cancellation is seen between chunks.
    void for_each_chunk(std::size_t count, std::size_t operations_per_item, const Task& task) const;

  private:
    int threads_;
    std::atomic<bool> cancelled_{false};
};

}  // namespace hullfatigue
