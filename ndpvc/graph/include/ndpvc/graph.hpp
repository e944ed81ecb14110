// Undirected multigraphs with numbered nodes and edges, and distances in them.
#pragma once

#include <limits>
#include <map>
#include <memory>
#include <vector>

namespace ndpvc {

// The distance of a node that cannot be reached. Two of them still add up within an int.
inline constexpr int kFar = 1 << 29;

using Edges = std::vector<int>;
using Nodes = std::vector<int>;
using Labels = std::vector<int>;
using Lengths = std::vector<double>;

struct Arc {
  int head;
  int edge;
};

// The hops, and under a limit on it the length, from the nearest of some nodes. A node that is on
// no path within the limits may have kFar and infinity. Use it only on the thread that asked for
// it.
struct Distances {
  const int *hops;
  const double *lengths;             // null without a limit
  const Nodes *near = nullptr;       // if given, these are all that are not kFar
  std::shared_ptr<const void> lease; // keeps the labels in place
};

struct Ball;

class Graph {
public:
  explicit Graph(int nodes = 0) { reset(nodes); }

  // Removes every edge and keeps the memory.
  void reset(int nodes);
  // Either every edge has a length, or none has.
  int add_edge(int tail, int head);
  int add_edge(int tail, int head, double length);
  // Adds an edge of another graph on the same nodes.
  int copy_edge(const Graph &other, int edge);

  int nodes() const { return nodes_; }
  int edges() const { return static_cast<int>(tail_.size()); }
  int tail(int edge) const { return tail_[edge]; }
  int head(int edge) const { return head_[edge]; }
  int opposite(int edge, int node) const { return tail_[edge] ^ head_[edge] ^ node; }
  const std::vector<Arc> &arcs(int node) const { return arcs_[node]; }
  const Lengths &lengths() const { return lengths_; }

  // The hops, or the length, to every node from the nearest of some. They are remembered, so ask
  // once the graph is complete, and from one thread at a time.
  const Labels &distances(int source) const;
  const Labels &distances(const Nodes &sources) const;
  const Lengths &lengths_from(int source) const;
  const Lengths &lengths_from(const Nodes &sources) const;
  // The same along the paths to the `goals` within these limits. On a large graph that costs less.
  Distances within(const Nodes &sources, const Nodes &goals, int hops, double max_length) const {
    return nodes_ < kLarge ? everywhere(sources, max_length)
                           : in_ball(sources, goals, hops, max_length);
  }

private:
  static constexpr int kLarge = 2048;

  Distances everywhere(const Nodes &sources, double max_length) const {
    const bool by_length = max_length < std::numeric_limits<double>::infinity();
    return {distances(sources).data(), by_length ? lengths_from(sources).data() : nullptr};
  }
  Distances in_ball(const Nodes &sources, const Nodes &goals, int hops, double max_length) const;
  Lengths label_by_length(const Nodes &sources) const;

  int nodes_ = 0;
  std::vector<int> tail_, head_;
  Lengths lengths_;
  std::vector<std::vector<Arc>> arcs_;
  mutable std::vector<Labels> hops_from_one_;
  mutable std::vector<Lengths> lengths_from_one_;
  mutable std::map<Nodes, Labels> hops_from_several_;
  mutable std::map<Nodes, Lengths> lengths_from_several_;
  mutable std::vector<std::vector<std::shared_ptr<const Ball>>> balls_; // by their first source
};

// Hops from the nearest of `sources` over the edges that `usable` accepts; kFar beyond `limit`.
template <class AnyGraph, class Usable>
Labels label_by_hops(const AnyGraph &graph, const Nodes &sources, int limit, Usable usable) {
  Labels hops(graph.nodes(), kFar);
  Nodes queue;
  queue.reserve(graph.nodes());
  for (const int source : sources) {
    queue.push_back(source);
    hops[source] = 0;
  }
  for (std::size_t next = 0; next < queue.size() && hops[queue[next]] < limit; ++next) {
    const int node = queue[next];
    for (const Arc arc : graph.arcs(node)) {
      if (hops[arc.head] == kFar && usable(arc.edge)) {
        hops[arc.head] = hops[node] + 1;
        queue.push_back(arc.head);
      }
    }
  }
  return hops;
}

} // namespace ndpvc
