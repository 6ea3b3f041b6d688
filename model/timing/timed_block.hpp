// The SystemC module that holds one block's stages.
#pragma once

#include <systemc>

#include "model/timing/link.hpp"
#include "spec/structure.hpp"

namespace ochre::model {

class TimedBlock : public sc_core::sc_module {
public:
    /// Adds the block's stages, queues and counters, each summed since the start of the run.
    virtual void report(BlockStats& stats) const = 0;

protected:
    explicit TimedBlock(const sc_core::sc_module_name& name) : sc_module(name) {}
};

/// A stage whose steps are a method of the block that has it.
template <auto kAdvance>
class MemberStage;

template <typename Owner, void (Owner::*kAdvance)()>
class MemberStage<kAdvance> final : public Stage {
public:
    MemberStage(Owner& owner, Scheduler& scheduler, std::string_view block, std::string_view name, const Link& input)
        : Stage(scheduler, block, name, &input), owner_(owner) {}

    void advance() override { (owner_.*kAdvance)(); }

private:
    Owner& owner_;
};

}  // namespace ochre::model
