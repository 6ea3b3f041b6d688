#pragma once

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "io/error.hpp"

namespace ochre::cosim {

/// How the name of a WorkFolder starts. A process that is killed leaves one.
inline constexpr std::string_view kWorkFolderPrefix = "ochre-building-";

/// A new private folder, which goes with this object. Throws io::Error.
class WorkFolder {
public:
    explicit WorkFolder(const std::filesystem::path& parent) {
        std::string name = (parent / kWorkFolderPrefix) += "XXXXXX";
        if (mkdtemp(name.data()) == nullptr) throw io::Error(parent, std::strerror(errno));
        path = name;
    }
    WorkFolder(const WorkFolder&) = delete;
    WorkFolder& operator=(const WorkFolder&) = delete;

    ~WorkFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
    }

    std::filesystem::path path;
};

}  // namespace ochre::cosim
