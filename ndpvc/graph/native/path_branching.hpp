// lbcutA: Algorithm 1 of Arslan, Jabali and Laporte (2020), after Golovach and Thilikos (2011).
#pragma once

#include "deadline.hpp"
#include "support.hpp"

namespace ndpvc {

// The first cut lighter than `below` that branching on the edges of a shortest path meets.
// A corridor has no weightless edges, which amounts to starting from the paper's set X0.
CutAnswer branch_on_paths(const Corridor &corridor, double below, Watch &watch);

} // namespace ndpvc
