// Spreads work over threads, and lets another thread stop it.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <utility>

namespace hullfatigue {

struct Cancelled : std::runtime_error {
    Cancelled() : std::runtime_error("the call was cancelled") {}
};

class Execution {
  public:
    // `poll` is called, from any of the threads, wherever cancellation is seen. It stops the work by throwing.
    explicit Execution(int threads, std::function<void()> poll = {})
        : threads_(threads < 1 ? 1 : threads), poll_(std::move(poll)) {}

    void cancel() { cancelled_.store(true, std::memory_order_relaxed); }
    bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
    void throw_if_cancelled() const {
        if (cancelled()) throw Cancelled();
        if (poll_) poll_();
    }

    using Task = std::function<void(std::size_t begin, std::size_t end)>;

    // Covers [0, count) in chunks of about a millisecond, judged from the floating-point operations of one item.
    // Work of a single chunk stays on the calling thread. Cancellation is seen between chunks.
    void for_each_chunk(std::size_t count, std::size_t operations_per_item, const Task& task) const;

  private:
    int threads_;
    std::function<void()> poll_;
    std::atomic<bool> cancelled_{false};
};

}  // namespace hullfatigue
