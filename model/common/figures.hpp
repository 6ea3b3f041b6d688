// A run's figures by name.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "model/common/observer.hpp"

namespace ochre::model {

/// Throws std::logic_error for a name that the model does not have. A block that an extension has replaced has no
/// counts, and each of its stages is as busy as the block.
class Figures {
public:
    explicit Figures(const Stats& stats) : stats_(stats) {}

    double counter(std::string_view block, std::string_view name) const {
        const BlockStats& figures = named(stats_.blocks, block);
        return figures.in_extension ? 0 : static_cast<double>(named(figures.counters, name).value);
    }

    double busy(std::string_view block) const {
        return static_cast<double>(named(stats_.blocks, block).activity().busy);
    }

    double busy(std::string_view block, std::string_view stage) const {
        const BlockStats& figures = named(stats_.blocks, block);
        return figures.in_extension ? busy(block) : static_cast<double>(named(figures.stages, stage).activity.busy);
    }

    double starved(std::string_view block) const {
        return static_cast<double>(named(stats_.blocks, block).activity().starved);
    }

private:
    template <typename T>
    static const T& named(const std::vector<T>& items, std::string_view name) {
        const auto found = std::ranges::find(items, name, &T::name);
        if (found == items.end()) {
            throw std::logic_error("the model has no figure named " + std::string(name));
        }
        return *found;
    }

    const Stats& stats_;
};

}  // namespace ochre::model
