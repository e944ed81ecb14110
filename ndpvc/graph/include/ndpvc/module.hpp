// All that a plugin's extension module needs. Include it in one file only, the one with NB_MODULE:
// it brings the routines' code along, so that there is no library to link. Other files include the
// single headers.
#pragma once

#include "python/objects.hpp"

#include "ball.cpp"
#include "cut_search.cpp"
#include "failure_cuts.cpp"
#include "failure_search.cpp"
#include "graph.cpp"
#include "max_flow.cpp"
#include "minimal_cut.cpp"
#include "no_limit.cpp"
#include "packing.cpp"
#include "support.cpp"
