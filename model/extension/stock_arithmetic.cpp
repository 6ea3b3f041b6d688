#include "model/extension/stock_arithmetic.hpp"

#include "model/pipeline/datapath.hpp"
#include "model/tokens/taps.hpp"

namespace ochre::model {
namespace {

/// The units, each between two taps. Only one is used.
class Bench {
public:
    Bench(Channel in, const Config& config, DeviceMemory memory)
        : in_(in),
          converter_(taps_.sink<kConverted>()),
          rasterizer_(config, taps_.sink<kQuads>(), counts_.rasterizer),
          texture_(config, memory, taps_.sink<kShaded>()),
          rop_(config, memory, taps_.sink<kRetired>(), counts_.rop) {
        taps_.before<kRaw>(converter_);
        taps_.before<kPrimitives>(rasterizer_);
        taps_.before<kQuads>(texture_);
        taps_.before<kShaded>(rop_);
        const auto keep = [this](const Record& record) { sent_.push_back(record); };
        taps_.tap(static_cast<Channel>(in + 1), keep, false);
    }

    std::vector<Record> take(const Record& record) {
        taps_.deliver(in_, record);
        rasterizer_.flush();
        return std::exchange(sent_, {});
    }

private:
    Channel in_;
    Taps taps_;
    Counts counts_;
    Converter converter_;
    RasterUnit rasterizer_;
    TextureUnit texture_;
    RopUnit rop_;
    std::vector<Record> sent_;
};

}  // namespace

extension::Arithmetic stock_arithmetic(Channel in, const Config& config, DeviceMemory memory) {
    return [bench = std::make_shared<Bench>(in, config, memory)](const Record& record) { return bench->take(record); };
}

}  // namespace ochre::model
