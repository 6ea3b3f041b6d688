#include "model/pipeline/back_thread.hpp"

#include <utility>

namespace ochre::model {
namespace {

// The second thread rests when it is so far ahead, until half of that has been taken.
constexpr std::size_t kMostResultBytes = std::size_t{1} << 20;

// A larger result gives its memory back, or in time every spare would be as large as the largest.
constexpr std::size_t kMostSpareBytes = std::size_t{128} << 10;

/// One that has its memory already, if there is any.
template <typename T>
T spare_from(std::vector<T>& spares) {
    if (spares.empty()) {
        return {};
    }
    T spare = std::move(spares.back());
    spares.pop_back();
    return spare;
}

}  // namespace

BackThread::BackThread(Step step) : step_(std::move(step)), thread_([this] { work(); }) {}

BackThread::~BackThread() {
    {
        const std::lock_guard lock(mutex_);
        ending_ = true;
    }
    has_work_.notify_one();
    thread_.join();
}

void BackThread::submit(PrimitiveQueue& primitives) {
    if (!primitives.empty()) {
        const std::lock_guard lock(mutex_);
        inputs_.push_back(std::exchange(primitives, spare_from(spare_inputs_)));
    }
}

void BackThread::step(std::unique_lock<std::mutex>& lock) {
    PrimitiveQueue& input = inputs_.front();
    Parcel result = spare_from(spare_results_);
    result.clear();
    stepping_ = true;
    lock.unlock();
    std::exception_ptr failure;
    try {
        step_(input, result);
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    stepping_ = false;
    failure_ = failure;
    if (input.empty()) {
        spare_inputs_.push_back(std::move(input));
        inputs_.pop_front();
    }
    result_bytes_ += result.bytes();
    results_.push_back(std::move(result));
}

void BackThread::work() {
    for (std::unique_lock lock(mutex_);; has_stepped_.notify_one()) {
        has_work_.wait(lock, [this] { return ending_ || (can_step() && result_bytes_ < kMostResultBytes); });
        if (ending_) {
            return;
        }
        step(lock);
    }
}

Parcel* BackThread::take() {
    std::unique_lock lock(mutex_);
    has_stepped_.wait(lock, [this] { return !results_.empty() || !stepping_; });
    if (results_.empty() && can_step()) {
        step(lock);
    }
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    if (results_.empty()) {
        return nullptr;
    }
    if (taken_.bytes() <= kMostSpareBytes) {
        spare_results_.push_back(std::move(taken_));
    }
    taken_ = std::move(results_.front());
    results_.pop_front();
    result_bytes_ -= taken_.bytes();
    if (taken_.was_costly && can_step() && result_bytes_ < kMostResultBytes / 2) {
        lock.unlock();
        has_work_.notify_one();
    }
    return &taken_;
}

}  // namespace ochre::model
