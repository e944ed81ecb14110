// Include this in place of module.hpp if the module builds designs. It takes longer to compile.
#pragma once

#include "module.hpp"
#include "python/network.hpp"

#include "builder.cpp"
#include "disjoint_paths.cpp"
#include "unit_flow.cpp"
