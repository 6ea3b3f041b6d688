// The rules that a state register's value must keep, whatever the other registers hold.
#pragma once

#include "model/check/warnings.hpp"
#include "model/tokens/tokens.hpp"

namespace ochre::model {

void check_value(Control write, Warnings& warnings);

}  // namespace ochre::model
