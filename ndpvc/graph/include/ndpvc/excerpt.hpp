// Some edges of a large graph as a graph of their own, on which a search costs only what they do.
#pragma once

#include <algorithm>

#include "hazards.hpp"

namespace ndpvc {

class Excerpt {
public:
  // The `edges` must be sorted. The trip's ends are taken along, whether they have one or not.
  void take(const Graph &whole, Edges edges, const Trip &trip) {
    for (const int node : nodes_)
      number_[node] = -1;
    nodes_.clear();
    number_.resize(whole.nodes(), -1);
    edges_ = std::move(edges);
    enter(trip.source);
    for (const int target : trip.targets)
      enter(target);
    for (const int edge : edges_) {
      enter(whole.tail(edge));
      enter(whole.head(edge));
    }
    graph_.reset(static_cast<int>(nodes_.size()));
    for (const int edge : edges_) {
      const int tail = number_[whole.tail(edge)], head = number_[whole.head(edge)];
      if (whole.lengths().empty())
        graph_.add_edge(tail, head);
      else
        graph_.add_edge(tail, head, whole.lengths()[edge]);
    }
  }

  const Graph &graph() const { return graph_; }
  // For each of its edges, the number in the whole graph.
  const Edges &edges() const { return edges_; }

  Trip own(Trip trip) const {
    trip.source = number_[trip.source];
    for (int &target : trip.targets)
      target = number_[target];
    trip.hops = std::min(trip.hops, graph_.nodes());
    return trip;
  }

  // The failures that take down any of its edges.
  std::vector<Failure> own(const Hazards &hazards) const {
    std::vector<std::pair<int, int>> hits;
    for (int edge = 0; edge < graph_.edges(); ++edge)
      for (const int failure : hazards.of_edge(edges_[edge]))
        hits.emplace_back(failure, edge);
    std::sort(hits.begin(), hits.end());
    std::vector<Failure> failures;
    int last = -1;
    for (const auto &[number, edge] : hits) {
      if (const Failure &failure = hazards[number]; number != last)
        failures.push_back({{}, failure.weight, failure.node < 0 ? -1 : number_[failure.node]});
      failures.back().edges.push_back(edge);
      last = number;
    }
    return failures;
  }

private:
  void enter(int node) {
    if (number_[node] < 0) {
      number_[node] = static_cast<int>(nodes_.size());
      nodes_.push_back(node);
    }
  }

  Graph graph_;
  Edges edges_;
  Nodes nodes_;
  std::vector<int> number_;
};

} // namespace ndpvc
