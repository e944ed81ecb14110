#include "minimal_cut.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>

namespace ndpvc {
namespace {

enum class Gate : char { kOpen, kCut, kFailed };
using Gates = std::vector<Gate>;

// Hop distances from one end of a trip, kept up to date while edges open.
class GrowingLabels {
public:
  GrowingLabels(const Graph &graph, const Gates &gates, const Trip &trip, const Nodes &starts,
                const Nodes &goals)
      : graph_(graph), gates_(gates), to_goal_(graph.within(goals, starts, trip.hops, kInfinity)),
        limit_(trip.hops), hops_(graph.nodes(), kFar) {
    for (const int start : starts)
      lower(start, 0);
  }

  bool reaches(int node) const { return hops_[node] < kFar; }
  bool meets(int node, int, const GrowingLabels &other, int head) const {
    return hops_[node] + other.hops_[head] < limit_;
  }
  void extend(int tail, int, int head) { lower(head, hops_[tail] + 1); }

private:
  // A label from which even the whole graph is too long a way to the goal is never needed.
  bool improves(int node, int hops) const {
    return hops < hops_[node] && hops + to_goal_.hops[node] <= limit_;
  }

  void lower(int start, int hops) {
    if (!improves(start, hops))
      return;
    hops_[start] = hops;
    queue_.assign(1, start);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const int onward = hops_[queue_[next]] + 1;
      for (const Arc arc : graph_.arcs(queue_[next])) {
        if (gates_[arc.edge] == Gate::kOpen && improves(arc.head, onward)) {
          hops_[arc.head] = onward;
          queue_.push_back(arc.head);
        }
      }
    }
  }

  const Graph &graph_;
  const Gates &gates_;
  const Distances to_goal_;
  int limit_;
  Labels hops_;
  Nodes queue_;
};

// The same under both limits. A node has each pair of hops and length that no other pair beats.
class GrowingFronts {
public:
  GrowingFronts(const Graph &graph, const Gates &gates, const Trip &trip, const Nodes &starts,
                const Nodes &goals)
      : graph_(graph), gates_(gates), trip_(trip),
        left_(graph.within(goals, starts, trip.hops, trip.max_length)),
        per_hop_(trip.hops < graph.nodes() - 1), first_(graph.nodes(), -1) {
    for (const int start : starts)
      offer(start, 0, 0.0);
    spread();
  }

  bool reaches(int node) const { return first_[node] >= 0; }

  bool meets(int node, int edge, const GrowingFronts &other, int head) const {
    for (int a = first_[node]; a >= 0; a = labels_[a].next)
      for (int b = other.first_[head]; b >= 0; b = other.labels_[b].next)
        if (labels_[a].hops + per_hop_ + other.labels_[b].hops <= trip_.hops &&
            labels_[a].length + graph_.lengths()[edge] + other.labels_[b].length <=
                trip_.max_length)
          return true;
    return false;
  }

  void extend(int tail, int edge, int head) {
    for (int at = first_[tail]; at >= 0; at = labels_[at].next)
      offer(head, labels_[at].hops + per_hop_, labels_[at].length + graph_.lengths()[edge]);
    spread();
  }

private:
  struct Label {
    int node, hops; // no node once it is beaten
    double length;
    int next; // at the same node
  };

  void offer(int node, int hops, double length) {
    if (hops + left_.hops[node] > trip_.hops || length + left_.lengths[node] > trip_.max_length)
      return;
    for (int *link = &first_[node]; *link >= 0;) {
      Label &known = labels_[*link];
      if (known.hops <= hops && known.length <= length)
        return;
      if (hops <= known.hops && length <= known.length) {
        known.node = -1;
        *link = known.next;
      } else {
        link = &known.next;
      }
    }
    labels_.push_back({node, hops, length, first_[node]});
    first_[node] = static_cast<int>(labels_.size()) - 1;
  }

  void spread() {
    for (; spread_ < labels_.size(); ++spread_) {
      const Label label = labels_[spread_];
      if (label.node >= 0)
        for (const Arc arc : graph_.arcs(label.node))
          if (gates_[arc.edge] == Gate::kOpen)
            offer(arc.head, label.hops + per_hop_, label.length + graph_.lengths()[arc.edge]);
    }
  }

  const Graph &graph_;
  const Gates &gates_;
  const Trip &trip_;
  const Distances left_;
  const int per_hop_; // 0 where no path can pass the hop limit
  std::vector<int> first_;
  std::vector<Label> labels_;
  std::size_t spread_ = 0;
};

template <class Growing>
void give_back(const Graph &graph, const Trip &trip, const Edges &order, Gates &gates) {
  const Nodes source{trip.source};
  Growing from(graph, gates, trip, source, trip.targets);
  Growing to(graph, gates, trip, trip.targets, source);
  if (to.reaches(trip.source))
    throw std::invalid_argument("the edges are not a cut: a short path avoids them");
  for (const int edge : order) {
    const int a = graph.tail(edge), b = graph.head(edge);
    if (gates[edge] != Gate::kCut || from.meets(a, edge, to, b) || from.meets(b, edge, to, a))
      continue;
    gates[edge] = Gate::kOpen;
    for (Growing *side : {&from, &to}) {
      side->extend(a, edge, b);
      side->extend(b, edge, a);
    }
  }
}

} // namespace

Edges minimal_cut(const Graph &graph, const Trip &trip, const Edges &cut, const Edges &order,
                  const Edges &failed) {
  Gates gates(graph.edges(), Gate::kOpen);
  for (const int edge : cut)
    gates[edge] = Gate::kCut;
  for (const int edge : failed)
    gates[edge] = Gate::kFailed;
  if (trip.limits_length())
    give_back<GrowingFronts>(graph, trip, order, gates);
  else
    give_back<GrowingLabels>(graph, trip, order, gates);
  Edges needed;
  std::copy_if(cut.begin(), cut.end(), std::back_inserter(needed),
               [&](int edge) { return gates[edge] == Gate::kCut; });
  return needed;
}

} // namespace ndpvc
