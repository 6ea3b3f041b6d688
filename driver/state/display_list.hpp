// Display lists: runs of packets that the chip fetches itself, between commands that the host repeats.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "driver/device/device.hpp"
#include "driver/driver.hpp"

namespace ochre::driver {

class Context;

/// A command whose packets depend on the state at the time of the call.
class HostCommand {
public:
    explicit HostCommand(const CallSite& call) : site(call) {}
    virtual ~HostCommand() = default;
    virtual void run(Context& context) const = 0;

    const CallSite site;  ///< The call that was compiled.
};

/// Consecutive packets, in which `begin` and `end` alternate.
struct PacketRun {
    /// The first of those two packets, which is an error if the list is called on the wrong side of glBegin.
    /// `kArrays` is a `begin` whose whole run is one command, and is dropped with it.
    enum class Opening : std::uint8_t { kNone, kBegin, kEnd, kArrays };

    std::uint32_t first_word = 0;
    std::uint32_t words = 0;
    Opening opening = Opening::kNone;
    std::uint32_t opening_word = 0;  ///< From `first_word`.
    bool has_begin = false;
    std::uint32_t open_primitive = 0;  ///< Header of the `begin` that is still open after the run, or 0.
    CallSite begin_site;               ///< Of that `begin`.
};

class DisplayList {
public:
    void execute(Context& context) const;

private:
    friend class ListBuilder;

    struct Step {
        PacketRun run;
        std::unique_ptr<HostCommand> command;  ///< Follows the run; may be null.
    };

    void execute_run(Context& context, const PacketRun& run) const;
    void send(Device& device, std::uint32_t first_word, std::uint32_t words) const;

    std::vector<Step> steps_;
    Allocation packets_;
};

class ListBuilder {
public:
    ListBuilder(std::uint32_t list_name, bool and_execute, const CallSite& call)
        : name(list_name), executes(and_execute), site(call) {}

    void add_packets(std::span<const std::uint32_t> words);
    void add_begin(std::uint32_t header, const CallSite& call);
    void add_end();
    void add_command(std::unique_ptr<HostCommand> command);

    /// These enclose the packets of a vertex array command.
    void begin_arrays();
    void end_arrays() { add_command(nullptr); }

    /// Throws std::bad_alloc if shared memory is full.
    DisplayList finish(Device& device);

    const std::uint32_t name;
    const bool executes;
    const CallSite site;  ///< Of glNewList.

private:
    void open(PacketRun::Opening opening);

    DisplayList list_;
    std::vector<std::uint32_t> words_;
    PacketRun run_;
};

}  // namespace ochre::driver
