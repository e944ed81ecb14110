#include "unit_flow.hpp"

#include <algorithm>
#include <utility>

namespace ndpvc {

std::vector<Edges> shortest_disjoint_paths(const Graph &graph, const Subgraph &design,
                                           const std::vector<int> &capacity, int source, int target,
                                           int count, bool apart) {
  std::vector<int> flow(graph.edges(), 0); // positive from tail to head
  const auto direction = [&](int edge, int from) { return graph.tail(edge) == from ? 1 : -1; };
  // Where paths keep apart, a node has two places: an entrance, and after it an exit.
  const int shift = apart, places = graph.nodes() << shift;
  const auto entrance = [&](int node) { return node << shift; };
  const auto exit = [&](int node) { return (node << shift) + shift; };
  std::vector<int> length, before(places), via(places), queue;
  std::vector<char> queued(places, false), taken(graph.nodes(), false);
  const auto step = [&](int from, int edge, int to, int hops) {
    if (length[from] + hops >= length[to])
      return;
    length[to] = length[from] + hops;
    before[to] = from;
    via[to] = edge;
    if (!std::exchange(queued[to], true))
      queue.push_back(to);
  };
  int sent = 0;
  for (; sent < count; ++sent) {
    // Bellman-Ford, since undoing flow has the length -1.
    length.assign(places, kFar);
    length[exit(source)] = 0;
    queue.assign(1, exit(source));
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int place = queue[next], node = place >> shift;
      queued[place] = false;
      if (apart && node != source && taken[node] == (place == exit(node)))
        step(place, -1, place ^ 1, 0);
      for (const Arc arc : design.arcs(node)) {
        const int outward = flow[arc.edge] * direction(arc.edge, node);
        if (outward < 0 && place == entrance(node))
          step(place, arc.edge, exit(arc.head), -1);
        else if (outward >= 0 && outward < capacity[arc.edge] && place == exit(node))
          step(place, arc.edge, entrance(arc.head), 1);
      }
    }
    if (length[entrance(target)] == kFar)
      break;
    for (int place = entrance(target); place != exit(source); place = before[place]) {
      if (via[place] < 0)
        taken[place >> shift] ^= true;
      else
        flow[via[place]] -= direction(via[place], place >> shift);
    }
  }
  // A cheapest flow has no cycle, so following it always ends at the target.
  std::vector<Edges> paths(sent);
  for (Edges &path : paths) {
    for (int node = source; node != target;) {
      const Arc arc = *std::find_if(design.arcs(node).begin(), design.arcs(node).end(), [&](Arc a) {
        return flow[a.edge] * direction(a.edge, node) > 0;
      });
      flow[arc.edge] -= direction(arc.edge, node);
      path.push_back(arc.edge);
      node = arc.head;
    }
  }
  return paths;
}

} // namespace ndpvc
