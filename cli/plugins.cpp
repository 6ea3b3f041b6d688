#include "cli/plugins.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "io/error.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

std::unique_ptr<extension::Extension> load(const std::string& file) {
    if (!std::filesystem::is_regular_file(file)) throw io::Error(file, "there is no such plugin");
    void* library = dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw io::Error(file, std::string("cannot be loaded as a plugin: ") + dlerror());
    const auto make = reinterpret_cast<extension::Extension* (*)(std::size_t)>(dlsym(library, "ochre_plugin"));
    if (make == nullptr) throw io::Error(file, "is no plugin: its source lacks OCHRE_PLUGIN(Class)");
    std::unique_ptr<extension::Extension> made(make(extension::kPluginVersion));
    if (!made) throw io::Error(file, "was built for another version of ochre; compile it again");
    return made;
}

}  // namespace

Option plugin_option(std::vector<std::string>& files) {
    return {"--plugin", "FILE", "Change the design by a shared library; may be repeated", &files};
}

Plugins::Plugins(const std::vector<std::string>& files) {
    for (const std::string& file : files) {
        extensions_.push_back(load(file));
        names_.push_back(std::filesystem::path(file).filename());
    }
}

void Plugins::blame(const std::exception& refusal) const {
    throw io::Error(names_.empty() ? "the chip" : "--plugin " + report::joined(names_, std::identity()),
                    refusal.what());
}

std::vector<extension::Extension*> Plugins::extensions() const {
    std::vector<extension::Extension*> all;
    all.reserve(extensions_.size());
    for (const auto& extension : extensions_) all.push_back(extension.get());
    return all;
}

}  // namespace ochre::cli
