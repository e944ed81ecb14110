// Cuts around a growing set of nodes, one inside the other. They heed no limit, but are small and
// come by the dozen, where a search of a wide region yields one.
#pragma once

#include <utility>

#include "multipliers.hpp"

namespace ndpvc::tree {

class Moats {
public:
  std::int64_t work = 0;

  // Grows from `start` over the edges that have a `weight` from 0 up, until `is_goal` would be
  // inside. Calls `visit` with each boundary lighter than `below`, which may change the weights.
  template <class Weight, class IsGoal, class Visit>
  void grow(const Graph &graph, int start, double below, std::int64_t most_work, Weight weight,
            IsGoal is_goal, Visit visit) {
    places_.resize(graph.nodes());
    boundary_.clear();
    ++growth_;
    const std::int64_t end = work + most_work;
    for (Nodes joining{start}; !joining.empty() && work < end;) {
      for (const int node : joining) {
        if (is_goal(node))
          return;
        places_[node].inside = growth_;
        for (const Arc arc : graph.arcs(node))
          if (places_[arc.head].inside != growth_ && weight(arc.edge) >= 0.0)
            boundary_.push_back(arc);
      }
      const auto is_inner = [&](Arc arc) { return places_[arc.head].inside == growth_; };
      boundary_.erase(std::remove_if(boundary_.begin(), boundary_.end(), is_inner),
                      boundary_.end());
      const double total = weigh(graph, weight);
      joining = attached(false);
      if (!joining.empty() && std::none_of(joining.begin(), joining.end(), is_goal))
        continue;
      if (total < below) {
        Edges edges;
        for (const Arc arc : boundary_)
          edges.push_back(arc.edge);
        visit(edges);
        work += 100 * edges.size();
        weigh(graph, weight);
      }
      joining = attached(true);
    }
  }

private:
  // Each edge weighs this much more, which keeps the boundary short.
  static constexpr double kCreep = 1e-3;

  struct Place {
    std::int64_t inside = 0, measured = 0; // the last growth in which it was
    double degree = 0.0, attachment = 0.0;
  };

  template <class Weight> double weigh(const Graph &graph, Weight weight) {
    for (const Arc arc : boundary_) {
      Place &place = places_[arc.head];
      place.attachment = 0.0;
      if (std::exchange(place.measured, growth_) == growth_)
        continue;
      place.degree = 0.0;
      for (const Arc other : graph.arcs(arc.head))
        if (const double own = weight(other.edge); own >= 0.0)
          place.degree += own + kCreep;
      work += 15 * graph.arcs(arc.head).size();
    }
    double total = 0.0;
    for (const Arc arc : boundary_) {
      const double own = weight(arc.edge);
      places_[arc.head].attachment += own + kCreep;
      total += own;
    }
    work += 15 * boundary_.size();
    return total;
  }

  // The nodes whose joining makes the boundary no heavier, and `at_least` the most attached one.
  Nodes attached(bool at_least) {
    Nodes nodes;
    int best = -1;
    for (const Arc arc : boundary_) {
      Place &place = places_[arc.head];
      if (2.0 * place.attachment > place.degree + kCreep / 2)
        nodes.push_back(arc.head);
      else if (best < 0 || place.attachment > places_[best].attachment)
        best = arc.head;
    }
    if (at_least && best >= 0 && nodes.empty())
      nodes.push_back(best);
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
  }

  std::vector<Place> places_;
  std::vector<Arc> boundary_; // each to its outer end
  std::int64_t growth_ = 0;
};

} // namespace ndpvc::tree
