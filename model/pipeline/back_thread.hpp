// Runs the back half of the datapath on a second thread, ahead of the timing that needs its records.
//
// The work is done in steps, one at a time and in order, so nothing depends on which thread takes a step. The owner
// takes it if it needs the result and the second thread has not begun, and so never waits for that one to wake.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "model/pipeline/primitive_queue.hpp"

namespace ochre::model {

/// The contents of some queues, on their way to another thread.
class Parcel {
public:
    /// Empties the queue.
    template <typename T>
    void pack(WorkQueue<T>& queue) {
        sizes_.push_back(queue.size());
        while (!queue.empty()) {
            const std::span<const T> items = queue.first(queue.size());
            const auto* const bytes = reinterpret_cast<const std::byte*>(items.data());
            bytes_.insert(bytes_.end(), bytes, bytes + items.size_bytes());
            queue.pop(items.size());
        }
        queue.clear();
    }

    /// Appends to the queues in the order in which theirs were packed.
    template <typename T>
    void unpack(WorkQueue<T>& queue) {
        const std::size_t size = sizes_[queues_unpacked_++] * sizeof(T);
        queue.append_bytes(std::span(bytes_).subspan(bytes_unpacked_, size));
        bytes_unpacked_ += size;
    }

    std::size_t bytes() const { return bytes_.size(); }

    /// Making it took much longer than handing it over does. Only such work wakes the second thread.
    bool was_costly = false;

    void clear() {
        sizes_.clear();
        bytes_.clear();
        queues_unpacked_ = bytes_unpacked_ = 0;
    }

private:
    std::vector<std::size_t> sizes_;
    std::vector<std::byte> bytes_;
    std::size_t queues_unpacked_ = 0;
    std::size_t bytes_unpacked_ = 0;
};

class BackThread {
public:
    /// Takes some of the primitives, and packs what came of them.
    using Step = std::function<void(PrimitiveQueue&, Parcel&)>;

    explicit BackThread(Step step);
    ~BackThread();
    BackThread(const BackThread&) = delete;
    BackThread& operator=(const BackThread&) = delete;

    /// Takes all the primitives, and leaves an empty queue. The second thread may start on them at the next `take`.
    void submit(PrimitiveQueue& primitives);

    /// The result of the next step, which lasts until the next call; null if all have been taken.
    Parcel* take();

private:
    bool can_step() const { return !stepping_ && !inputs_.empty() && !failure_; }
    void step(std::unique_lock<std::mutex>& lock);
    void work();

    Step step_;
    Parcel taken_;

    std::mutex mutex_;  ///< Guards all below, but for the first input while a step has it.
    std::condition_variable has_work_;
    std::condition_variable has_stepped_;
    std::deque<PrimitiveQueue> inputs_;
    std::vector<PrimitiveQueue> spare_inputs_;
    std::deque<Parcel> results_;
    std::vector<Parcel> spare_results_;
    std::size_t result_bytes_ = 0;
    bool stepping_ = false;
    bool ending_ = false;
    std::exception_ptr failure_;
    std::thread thread_;
};

}  // namespace ochre::model
