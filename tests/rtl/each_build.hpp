// The fixture of tests that run once for each RTL configuration that is built.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

class EachBuild : public testing::TestWithParam<std::size_t> {
public:
    static std::string name(const testing::TestParamInfo<std::size_t>& build) {
        std::string text = std::filesystem::path(built_configs()[build.param]).stem();
        std::ranges::replace_if(
            text, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
        return text;
    }

protected:
    /// Differs between configurations. OCHRE_SEED chooses another set.
    static std::uint32_t seed() {
        const char* chosen = std::getenv("OCHRE_SEED");
        return 1 + GetParam() + 100 * (chosen != nullptr ? std::strtoul(chosen, nullptr, 10) : 0);
    }

    static cosim::CheckOptions options() { return bench_options(built_configs()[GetParam()]); }

    static std::uint64_t compared(const cosim::CheckResult& result, std::string_view channel) {
        const auto found = std::ranges::find(result.channels, channel, &cosim::CheckResult::Count::name);
        return found == result.channels.end() ? 0 : found->value;
    }
};

#define OCHRE_FOR_EACH_BUILD(suite) \
    INSTANTIATE_TEST_SUITE_P(, suite, testing::Range(std::size_t{0}, built_configs().size()), EachBuild::name)

}  // namespace ochre::test
