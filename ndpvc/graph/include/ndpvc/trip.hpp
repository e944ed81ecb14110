// Which paths are short. Every search takes its notion of a path from here.
#pragma once

#include <algorithm>

#include "deadline.hpp"
#include "graph.hpp"

namespace ndpvc {

// A short path leads from the source to any one of the targets, within both limits at once.
// Failures take part only through the edges that a search may use.
struct Trip {
  int source;
  Nodes targets;
  int hops;
  double max_length = kInfinity;

  bool limits_length() const { return max_length < kInfinity; }
  // Whether it has one target, and every path there is short.
  bool is_free(const Graph &graph) const {
    return targets.size() == 1 && !limits_length() && hops >= graph.nodes() - 1;
  }
};

// A trip with lower bounds on what is left of it. They keep a search off nodes that are too far
// out, and they hold in every subgraph too.
struct Course {
  int source, hops;
  const int *hops_left; // per node; 0 exactly at the targets
  double max_length = kInfinity;
  const double *lengths = nullptr, *length_left = nullptr; // null without a limit on the length
  std::shared_ptr<const void> lease;                       // as in `Distances`

  bool ends_at(int node) const { return hops_left[node] == 0; }
};

// It lasts for as long as the graph does not change.
inline Course course_of(const Graph &graph, const Trip &trip) {
  thread_local Nodes source(1); // this is called too often to allocate
  source.front() = trip.source;
  Distances left = graph.within(trip.targets, source, trip.hops, trip.max_length);
  const double *lengths = left.lengths ? graph.lengths().data() : nullptr;
  return {trip.source,          trip.hops, left.hops, trip.max_length, lengths, left.lengths,
          std::move(left.lease)};
}

// The nodes and edges on a walk within the hop limit, and on a walk within the length limit.
// Every short path stays inside.
class Region {
public:
  Region(const Graph &graph, const Trip &trip)
      : graph_(graph), course_(course_of(graph, trip)),
        from_source_(graph.within({trip.source}, trip.targets, trip.hops, trip.max_length)),
        hops_(from_source_.hops), length_(from_source_.lengths) {}

  const Course &course() const { return course_; }

  bool has_node(int node) const {
    return hops_[node] + course_.hops_left[node] <= course_.hops &&
           (!length_ || length_[node] + course_.length_left[node] <= course_.max_length);
  }
  bool has_edge(int edge) const {
    const int a = graph_.tail(edge), b = graph_.head(edge);
    return has_arc(a, edge, b) || has_arc(b, edge, a);
  }
  Edges edges() const {
    Edges inside;
    if (from_source_.near) {
      for (const int node : *from_source_.near)
        if (has_node(node))
          for (const Arc arc : graph_.arcs(node))
            if (has_arc(node, arc.edge, arc.head))
              inside.push_back(arc.edge);
      std::sort(inside.begin(), inside.end());
      inside.erase(std::unique(inside.begin(), inside.end()), inside.end());
      return inside;
    }
    for (int edge = 0; edge < graph_.edges(); ++edge)
      if (has_edge(edge))
        inside.push_back(edge);
    return inside;
  }

private:
  bool has_arc(int tail, int edge, int head) const {
    return hops_[tail] + course_.hops_left[head] < course_.hops &&
           (!length_ || length_[tail] + course_.lengths[edge] + course_.length_left[head] <=
                            course_.max_length);
  }

  const Graph &graph_;
  const Course course_;
  const Distances from_source_;
  const int *hops_;
  const double *length_;
};

} // namespace ndpvc
