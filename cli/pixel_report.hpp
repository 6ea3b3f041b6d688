// What `--pixel` prints.
#pragma once

#include <string>
#include <vector>

#include "model/common/observer.hpp"
#include "report/run.hpp"

namespace ochre::cli {

/// "X,Y". Throws io::Error.
model::PixelPlace parse_pixel(const std::string& text);

/// A heading, and a line for each fragment. Without `names`, a fragment is known by its tag only.
std::string pixel_report(model::PixelPlace pixel, std::uint64_t frame, const std::vector<model::Fragment>& fragments,
                         report::CallNames* names);

}  // namespace ochre::cli
