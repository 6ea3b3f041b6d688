// The three ways in which the generated entry points run a command. Each records the GL errors that it throws.
#pragma once

#include <tuple>

#include "driver/api/commands.hpp"
#include "driver/state/context.hpp"

namespace ochre::driver {

enum class Allowed : std::uint8_t { kOutsidePrimitives, kAnywhere };

/// The GL error for the exception being handled. Throws it again if it is none, as hw::DeviceError is.
GLenum handled_error();

/// Raises an error now, each time that the list being compiled is called, or both.
void raise_or_compile(Context& context, const char* name, GLenum code);

/// For commands that are never compiled into a list.
template <auto kCommand, Allowed kAllowed = Allowed::kOutsidePrimitives, class... Args>
auto run_now(Context& context, const char* name, const Args&... args) -> decltype(kCommand(context, args...)) {
    try {
        require(kAllowed == Allowed::kAnywhere || !context.inside_primitive(), GL_INVALID_OPERATION);
        return kCommand(context, args...);
    } catch (...) {
        context.raise(name, handled_error());
    }
    return decltype(kCommand(context, args...))();
}

template <class T>
const T& keep(const T& argument) {
    return argument;
}
inline ClientImage keep(const ClientImage& image) { return image.kept(); }
inline CompressedImage keep(const CompressedImage& image) { return image.kept(); }

template <auto kCommand, Allowed kAllowed, class... Args>
class Recorded final : public HostCommand {
public:
    Recorded(const CallSite& call, const char* name, const Args&... args)
        : HostCommand(call), name_(name), args_(keep(args)...) {}

    void run(Context& context) const override {
        std::apply([&](const Args&... args) { run_now<kCommand, kAllowed>(context, name_, args...); }, args_);
    }

private:
    const char* name_;
    std::tuple<Args...> args_;
};

/// For commands that a list records on the host.
template <auto kCommand, Allowed kAllowed = Allowed::kOutsidePrimitives, class... Args>
void run_or_record(Context& context, const char* name, const Args&... args) {
    if (context.compiling) [[unlikely]] {
        try {
            context.compiling->add_command(std::unique_ptr<HostCommand>(
                new Recorded<kCommand, kAllowed, Args...>(context.errors.call, name, args...)));
        } catch (...) {
            context.raise(name, handled_error());
        }
        if (!context.compiling->executes) return;
    }
    run_now<kCommand, kAllowed>(context, name, args...);
}

/// For commands that only make packets, with Context::send, which a list can hold as they are.
template <auto kCommand, class... Args>
void run_packets(Context& context, const char* name, const Args&... args) {
    try {
        kCommand(context, args...);
    } catch (...) {
        raise_or_compile(context, name, handled_error());
    }
}

}  // namespace ochre::driver
