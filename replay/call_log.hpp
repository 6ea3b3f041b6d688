#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "replay/call.hpp"

namespace ochre::replay {

/// Keeps the calls whose work is still in the chip, so that a draw can be named when it comes out.
class CallLog {
public:
    struct Entry {
        const Function* function;
        std::string_view name;
        std::uint64_t number;
        std::uint64_t line;
        std::array<Value, 9> arguments;  ///< As many as glTexImage2D has. Arrays keep only their size.

        /// As in C: "glDrawArrays(GL_TRIANGLES, 0, 36)".
        std::string text() const;
    };

    void add(const Call& call) { entries_.push_back(entry_of(call)); }
    static Entry entry_of(const Call& call);

    /// Tags are the low 32 bits of a call's number.
    void forget_before(std::uint32_t tag);
    const Entry* oldest() const { return entries_.empty() ? nullptr : &entries_.front(); }

private:
    std::deque<Entry> entries_;
};

}  // namespace ochre::replay
