// The queue through which a block's arithmetic tells its timing what each token involved.
#pragma once

#include <cstddef>
#include <vector>

namespace ochre::model {

/// A ring that grows to the most that was ever waiting in it, and allocates nothing after that.
template <typename T>
class WorkQueue {
public:
    bool empty() const { return head_ == tail_; }
    std::size_t size() const { return tail_ - head_; }
    T& front() { return items_[head_ & mask_]; }
    T& back() { return items_[(tail_ - 1) & mask_]; }
    const T& operator[](std::size_t place) const { return items_[(head_ + place) & mask_]; }
    void pop(std::size_t count = 1) { head_ += count; }
    void clear() { head_ = tail_; }

    void push(const T& item) {
        if (size() > mask_) [[unlikely]] {
            grow();
        }
        items_[tail_++ & mask_] = item;
    }

    /// Pushes up to a known number of items, with its state in the processor's registers until it ends.
    class Appender {
    public:
        Appender(WorkQueue& queue, std::size_t most) : queue_(queue) {
            while (queue.size() + most > queue.mask_) {
                queue.grow();
            }
            items_ = queue.items_.data();
            mask_ = queue.mask_;
            tail_ = queue.tail_;
        }
        ~Appender() { queue_.tail_ = tail_; }
        Appender(const Appender&) = delete;
        Appender& operator=(const Appender&) = delete;

        void push(const T& item) { items_[tail_++ & mask_] = item; }

    private:
        WorkQueue& queue_;
        T* items_;
        std::size_t mask_;
        std::size_t tail_;
    };

private:
    static constexpr std::size_t kFirstCapacity = 64;

    [[gnu::noinline]] void grow() {
        std::vector<T> larger(2 * items_.size());
        for (std::size_t i = head_; i != tail_; ++i) {
            larger[i & (larger.size() - 1)] = items_[i & mask_];
        }
        items_.swap(larger);
        mask_ = items_.size() - 1;
    }

    std::vector<T> items_ = std::vector<T>(kFirstCapacity);
    std::size_t mask_ = kFirstCapacity - 1;
    std::size_t head_ = 0;
    std::size_t tail_ = 0;
};

}  // namespace ochre::model
