// A device in another process.
#pragma once

#include <ochre/device.h>

#include <memory>

#include "spec/device_link.hpp"

namespace ochre::server {

/// The C client library as a DeviceLink. Every failure is a hw::DeviceError.
class SocketLink final : public hw::DeviceLink {
public:
    /// With a null path, OCHRE_DEVICE names the socket.
    explicit SocketLink(const char* path = nullptr) : device_(ochre_device_open(path), ochre_device_close) {
        check(device_ ? 0 : -1);
    }

    std::uint32_t read_register(std::uint32_t address) override {
        std::uint32_t value = 0;
        check(ochre_device_read(get(), address, &value));
        return value;
    }

    void write_register(std::uint32_t address, std::uint32_t value) override {
        check(ochre_device_write(get(), address, value));
    }

    std::span<std::byte> shared_memory() override {
        std::size_t bytes = 0;
        void* memory = ochre_device_memory(get(), &bytes);
        return {static_cast<std::byte*>(memory), bytes};
    }

    void wait_for_interrupt() override { check(ochre_device_wait(get())); }

    ochre_device* get() const { return device_.get(); }

    /// Takes the result of a function of the C library.
    static void check(int result) {
        if (result != 0) throw hw::DeviceError(ochre_device_error());
    }

private:
    std::unique_ptr<ochre_device, void (*)(ochre_device*)> device_;
};

}  // namespace ochre::server
