// Self-contained HTML: the data as JSON, and a script from report/pages/ that lays it out.
#pragma once

#include <string>
#include <string_view>

namespace ochre::report {

/// `script` is a file's name without ".js". Every string in `json` must come from json_string or png_uri.
std::string html_page(std::string_view script, std::string_view json);

/// A JSON string with a data URI.
std::string png_uri(std::string_view png);

}  // namespace ochre::report
