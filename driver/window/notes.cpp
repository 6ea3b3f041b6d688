#include "driver/window/notes.hpp"

#include <fcntl.h>
#include <ochre/device.h>

#include <cstdio>
#include <cstdlib>

#include "server/descriptor.hpp"
#include "server/protocol.h"

namespace ochre::window {
namespace {

/// Some programs try thousands of configs.
constexpr off_t kMostNoteBytes = 1 << 16;

}  // namespace

void leave_note(const std::string& text) {
    const char* socket = std::getenv(OCHRE_DEVICE_VARIABLE);
    if (socket == nullptr) return;
    // The file is there only under `ochre exec`.
    const server::Descriptor file(
        open((std::string(socket) + OCHRE_GLX_NOTES_SUFFIX).c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW));
    if (file && lseek(file.get(), 0, SEEK_END) < kMostNoteBytes) dprintf(file.get(), "%s\n", text.c_str());
}

}  // namespace ochre::window
