#include "graph.hpp"

#include <queue>

#include "deadline.hpp"

namespace ndpvc {

void Graph::reset(int nodes) {
  for (int node = 0; node < nodes_; ++node)
    arcs_[node].clear();
  if (static_cast<int>(arcs_.size()) < nodes)
    arcs_.resize(nodes);
  nodes_ = nodes;
  tail_.clear();
  head_.clear();
  lengths_.clear();
  hops_from_one_.clear();
  lengths_from_one_.clear();
  hops_from_several_.clear();
  lengths_from_several_.clear();
  balls_.clear();
}

int Graph::add_edge(int tail, int head) {
  const int edge = edges();
  tail_.push_back(tail);
  head_.push_back(head);
  arcs_[tail].push_back({head, edge});
  arcs_[head].push_back({tail, edge});
  return edge;
}

int Graph::add_edge(int tail, int head, double length) {
  lengths_.push_back(length);
  return add_edge(tail, head);
}

int Graph::copy_edge(const Graph &other, int edge) {
  if (!other.lengths_.empty())
    lengths_.push_back(other.lengths_[edge]);
  return add_edge(other.tail(edge), other.head(edge));
}

const Labels &Graph::distances(int source) const {
  hops_from_one_.resize(nodes_);
  Labels &known = hops_from_one_[source];
  if (known.empty())
    known = label_by_hops(*this, {source}, kFar, [](int) { return true; });
  return known;
}

const Labels &Graph::distances(const Nodes &sources) const {
  if (sources.size() == 1)
    return distances(sources.front());
  Labels &known = hops_from_several_[sources];
  if (known.empty())
    known = label_by_hops(*this, sources, kFar, [](int) { return true; });
  return known;
}

const Lengths &Graph::lengths_from(int source) const {
  lengths_from_one_.resize(nodes_);
  Lengths &known = lengths_from_one_[source];
  if (known.empty())
    known = label_by_length({source});
  return known;
}

const Lengths &Graph::lengths_from(const Nodes &sources) const {
  if (sources.size() == 1)
    return lengths_from(sources.front());
  Lengths &known = lengths_from_several_[sources];
  if (known.empty())
    known = label_by_length(sources);
  return known;
}

Lengths Graph::label_by_length(const Nodes &sources) const {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  Lengths least(nodes_, kInfinity);
  for (const int source : sources)
    queue.emplace(least[source] = 0.0, source);
  while (!queue.empty()) {
    const auto [length, node] = queue.top();
    queue.pop();
    if (length > least[node])
      continue;
    for (const Arc arc : arcs_[node])
      if (const double onward = length + lengths_[arc.edge]; onward < least[arc.head])
        queue.emplace(least[arc.head] = onward, arc.head);
  }
  return least;
}

} // namespace ndpvc
