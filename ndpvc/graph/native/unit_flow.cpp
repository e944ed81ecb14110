#include "unit_flow.hpp"

#include <algorithm>

namespace ndpvc {

std::vector<Edges> shortest_disjoint_paths(const Graph &graph, const Subgraph &design,
                                           const std::vector<int> &capacity, int source, int target,
                                           int count) {
  std::vector<int> flow(graph.edges(), 0); // positive from tail to head
  const auto direction = [&](int edge, int from) { return graph.tail(edge) == from ? 1 : -1; };
  std::vector<int> length, via(graph.nodes()), queue;
  std::vector<char> queued(graph.nodes(), false);
  int sent = 0;
  for (; sent < count; ++sent) {
    // Bellman-Ford, since undoing flow has the length -1.
    length.assign(graph.nodes(), kFar);
    length[source] = 0;
    queue.assign(1, source);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int node = queue[next];
      queued[node] = false;
      for (const Arc arc : design.arcs(node)) {
        const int outward = flow[arc.edge] * direction(arc.edge, node);
        const int onward = length[node] + (outward < 0 ? -1 : 1);
        if (outward < capacity[arc.edge] && onward < length[arc.head]) {
          length[arc.head] = onward;
          via[arc.head] = arc.edge;
          if (!queued[arc.head])
            queue.push_back(arc.head);
          queued[arc.head] = true;
        }
      }
    }
    if (length[target] == kFar)
      break;
    for (int node = target; node != source; node = graph.opposite(via[node], node))
      flow[via[node]] -= direction(via[node], node);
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
