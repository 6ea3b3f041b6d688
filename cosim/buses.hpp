// The harness's pins for the chip's three buses, as fields. rtl/top/axi.sv has the structs that they come from.
#pragma once

#include <cstdint>

namespace ochre::cosim {

inline constexpr std::uint32_t kSubordinateError = 2;

/// What the chip drives on the bus to host or device memory, but for the data.
struct Manager {
    explicit Manager(const std::uint32_t* words)
        : awaddr(words[0]),
          araddr(words[1]),
          awvalid((words[2] & 1) != 0),
          wvalid((words[2] & 2) != 0),
          arvalid((words[2] & 4) != 0),
          awsize(words[2] >> 4 & 7),
          aruser(words[2] >> 8) {}

    std::uint32_t awaddr, araddr;
    bool awvalid, wvalid, arvalid;
    std::uint32_t awsize, aruser;
};

/// axi::subordinate_t.
struct Subordinate {
    std::uint32_t pack() const {
        const auto at = [](bool flag, int place) { return static_cast<std::uint32_t>(flag) << place; };
        return at(awready, 24) | at(wready, 23) | at(bvalid, 22) | bresp << 20 | at(arready, 19) | at(rvalid, 18) |
               rresp << 16 | ruser;
    }

    bool awready = true;
    bool wready = true;
    bool bvalid = false;
    std::uint32_t bresp = 0;
    bool arready = true;
    bool rvalid = false;
    std::uint32_t rresp = 0;
    std::uint32_t ruser = 0;
};

/// axi::lite_subordinate_t.
struct LiteSubordinate {
    explicit LiteSubordinate(std::uint64_t bits)
        : awready((bits >> 40 & 1) != 0),
          wready((bits >> 39 & 1) != 0),
          bvalid((bits >> 38 & 1) != 0),
          bresp(bits >> 36 & 3),
          arready((bits >> 35 & 1) != 0),
          rvalid((bits >> 34 & 1) != 0),
          rdata(static_cast<std::uint32_t>(bits >> 2)),
          rresp(bits & 3) {}

    bool awready, wready, bvalid;
    std::uint32_t bresp;
    bool arready, rvalid;
    std::uint32_t rdata, rresp;
};

}  // namespace ochre::cosim
