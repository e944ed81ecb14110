// Disjoint paths with the fewest edges in all, and no limit on each: a minimum-cost flow.
#pragma once

#include <vector>

#include "subgraph.hpp"

namespace ndpvc {

// `capacity` is how many paths each edge can take. With `apart`, an inner node takes only one.
// Returns fewer than `count` paths if there are no more.
std::vector<Edges> shortest_disjoint_paths(const Graph &graph, const Subgraph &design,
                                           const std::vector<int> &capacity, int source, int target,
                                           int count, bool apart);

} // namespace ndpvc
