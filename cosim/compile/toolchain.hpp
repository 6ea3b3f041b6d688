// Verilator and a C++ compiler, which make a shared library of a design.
#pragma once

#include "cosim/compile/design.hpp"
#include "cosim/compile/jobs.hpp"

namespace ochre::cosim {

/// Hears how a build goes. By default it says nothing.
class BuildWatcher {
public:
    virtual ~BuildWatcher() = default;

    /// Something to be read, such as Verilator's warnings.
    virtual void note(const std::string& /*text*/) {}

    /// Called many times a second. Throwing ends the build and removes what it has made.
    virtual void progress(double /*share*/, std::string_view /*step*/) {}
};

/// Methods throw io::Error, with the tools' messages, in which files have their real paths.
class Toolchain {
public:
    /// Those that OCHRE_VERILATOR and CXX name, or else the usual ones. It says what to install if one is missing.
    Toolchain();

    /// Of their versions.
    const std::string& hash() const { return hash_; }

    /// Works in a folder beside `library`, which appears only when it is whole.
    void build(const Design& design, const std::filesystem::path& library, BuildWatcher& watcher) const;

    /// With all warnings on.
    void lint(const Design& design) const;

private:
    Words verilator_;
    Words compiler_;
    std::string hash_;
};

}  // namespace ochre::cosim
