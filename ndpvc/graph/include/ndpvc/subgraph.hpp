// A changing choice of a graph's edges, with adjacency lists that hold only the chosen ones.
#pragma once

#include <algorithm>
#include <vector>

#include "graph.hpp"

namespace ndpvc {

class Subgraph {
public:
  explicit Subgraph(const Graph &graph)
      : graph_(graph), chosen_(graph.edges(), false), arcs_(graph.nodes()) {}

  bool has(int edge) const { return chosen_[edge]; }
  int nodes() const { return graph_.nodes(); }
  int opposite(int edge, int node) const { return graph_.opposite(edge, node); }
  const std::vector<Arc> &arcs(int node) const { return arcs_[node]; }
  const std::vector<char> &chosen() const { return chosen_; }

  void set(int edge, bool chosen) {
    if (has(edge) == chosen)
      return;
    if (!is_touched_.empty() && !is_touched_[edge]) {
      is_touched_[edge] = true;
      touched_.push_back({edge, !chosen});
    }
    chosen_[edge] = chosen;
    for (const int end : {graph_.tail(edge), graph_.head(edge)}) {
      std::vector<Arc> &list = arcs_[end];
      if (chosen)
        list.push_back({opposite(edge, end), edge});
      else
        list.erase(std::find_if(list.begin(), list.end(), [&](Arc a) { return a.edge == edge; }));
    }
  }

  // `changes` are the edges that have come or gone since the last `mark`.
  void mark() {
    is_touched_.resize(chosen_.size(), false);
    for (const Touch touch : touched_)
      is_touched_[touch.edge] = false;
    touched_.clear();
  }
  Edges changes() const {
    Edges changed;
    for (const Touch touch : touched_)
      if (has(touch.edge) != touch.was_chosen)
        changed.push_back(touch.edge);
    return changed;
  }
  void roll_back() {
    for (const Touch touch : touched_)
      set(touch.edge, touch.was_chosen);
  }

private:
  struct Touch {
    int edge;
    bool was_chosen;
  };

  const Graph &graph_;
  std::vector<char> chosen_, is_touched_;
  std::vector<Touch> touched_;
  std::vector<std::vector<Arc>> arcs_;
};

} // namespace ndpvc
