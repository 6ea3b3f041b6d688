// The shared libraries that --plugin names.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "model/extension.hpp"

namespace ochre::cli {

Option plugin_option(std::vector<std::string>& files);

/// Their extensions, for one chip. The libraries stay loaded for good.
class Plugins {
public:
    /// Throws io::Error.
    explicit Plugins(const std::vector<std::string>& files);

    std::vector<extension::Extension*> extensions() const;

    /// Of the files, without their folders.
    const std::vector<std::string>& names() const { return names_; }

    /// For what a chip with them refuses, as std::invalid_argument, while it is built. Throws io::Error.
    [[noreturn]] void blame(const std::exception& refusal) const;

private:
    std::vector<std::unique_ptr<extension::Extension>> extensions_;
    std::vector<std::string> names_;
};

}  // namespace ochre::cli
