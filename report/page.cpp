#include "report/page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace ochre::report {
namespace {

struct Asset {
    std::string_view name;
    std::string_view text;
};

constexpr auto kAssets = std::to_array<Asset>({
#include "report/pages.inc"
});

std::string_view asset(std::string_view name) { return std::ranges::find(kAssets, name, &Asset::name)->text; }

}  // namespace

std::string html_page(std::string_view script, std::string_view json) {
    return fmt::format(R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>ochre</title>
<style>
{}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script id="data" type="application/json">{}</script>
<script>
"use strict";
{}
{}
{}</script>
</body>
</html>
)",
                       asset("style"), json, asset("elements"), asset("charts"), asset(script));
}

std::string png_uri(std::string_view png) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string uri = "\"data:image/png;base64,";
    for (std::size_t at = 0; at < png.size(); at += 3) {
        const std::size_t count = std::min<std::size_t>(3, png.size() - at);
        std::uint32_t group = 0;
        for (std::size_t i = 0; i < count; ++i) group |= static_cast<std::uint8_t>(png[at + i]) << (16 - 8 * i);
        for (std::size_t i = 0; i < 4; ++i) uri += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
    }
    return uri + '"';
}

}  // namespace ochre::report
