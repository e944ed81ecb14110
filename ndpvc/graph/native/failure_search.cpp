#include "failure_search.hpp"

#include <algorithm>

namespace ndpvc {

FailureSearch::FailureSearch(const Graph &graph, std::vector<SurvivalDemand> demands,
                             std::vector<Failure> failures)
    : Requirement(graph), demands_(std::move(demands)), failures_(std::move(failures)),
      failures_of_edge_(graph.edges()), down_(graph.edges(), 0), spared_(failures_.size(), false),
      on_path_(graph.edges(), 0) {
  for (std::size_t failure = 0; failure < failures_.size(); ++failure) {
    lightest_ = std::min(lightest_, failures_[failure].weight);
    for (const int edge : failures_[failure].edges)
      failures_of_edge_[edge].push_back(static_cast<int>(failure));
  }
}

bool FailureSearch::serve(int demand, Subgraph &design, const double *prices, Edges &relied_on,
                          Watch &watch) {
  clean_up();
  relied_on.clear();
  const Call call{demands_[demand], design, prices, relied_on, watch};
  return survives(call, call.demand.hops, call.demand.budget);
}

// A search that ends in a no, or at the deadline, leaves its state behind.
void FailureSearch::clean_up() {
  for (const int failure : active_)
    set_down(failure, -1);
  for (const int failure : threats_)
    spared_[failure] = false;
  active_.clear();
  threats_.clear();
}

bool FailureSearch::survives(const Call &call, int hops, double budget) {
  if (call.watch.expired())
    throw Expired();
  if (!find_path(call, hops) && !buy_path(call, hops))
    return false;
  if (budget < lightest_)
    return true;
  const std::size_t first = push_threats(call, budget), end = threats_.size();
  // With room for only one more failure, trying each is no dearer than the bound.
  const bool safe = budget >= 2 * lightest_ && has_spare_paths(call, budget);
  for (std::size_t index = first; index < end && !safe; ++index) {
    const int failure = threats_[index];
    if (spared_[failure])
      continue;
    active_.push_back(failure);
    set_down(failure, +1);
    if (!survives(call, call.demand.backup_hops, budget - failures_[failure].weight))
      return false;
    set_down(failure, -1);
    active_.pop_back();
    spared_[failure] = true;
    if (budget < 2 * lightest_)
      spare_those_off_path(index + 1, end);
  }
  for (std::size_t index = first; index < end; ++index)
    spared_[threats_[index]] = false;
  threats_.resize(first);
  return true;
}

// With room for only one more failure, the path just found answers all those that miss it.
void FailureSearch::spare_those_off_path(std::size_t first, std::size_t end) {
  ++stamp_;
  for (const int edge : path_)
    on_path_[edge] = stamp_;
  const auto is_on_path = [&](int edge) { return on_path_[edge] == stamp_; };
  for (std::size_t index = first; index < end; ++index) {
    const Edges &edges = failures_[threats_[index]].edges;
    if (std::none_of(edges.begin(), edges.end(), is_on_path))
      spared_[threats_[index]] = true;
  }
}

bool FailureSearch::find_path(const Call &call, int hops) {
  const SurvivalDemand &demand = call.demand;
  const Trip trip{demand.source, demand.target, hops, &graph_.distances(demand.target)};
  if (!finder_.shortest(call.design, trip, [&](int edge) { return !down_[edge]; }, path_))
    return false;
  call.relied_on.insert(call.relied_on.end(), path_.begin(), path_.end());
  return true;
}

bool FailureSearch::buy_path(const Call &call, int hops) {
  const SurvivalDemand &demand = call.demand;
  const Trip trip{demand.source, demand.target, hops, &graph_.distances(demand.target)};
  const auto price = [&](int edge) {
    return down_[edge] ? kInfinity : call.design.has(edge) ? 0.0 : call.prices[edge];
  };
  if (!call.prices || !finder_.cheapest(graph_, trip, price, path_))
    return false;
  for (const int edge : path_)
    call.design.set(edge, true);
  call.relied_on.insert(call.relied_on.end(), path_.begin(), path_.end());
  return true;
}

// Appends the failures that can still hit the path to `threats_`, and returns where they start.
std::size_t FailureSearch::push_threats(const Call &call, double budget) {
  const std::size_t first = threats_.size();
  for (const int edge : path_) {
    for (const int index : failures_of_edge_[edge]) {
      const Failure &failure = failures_[index];
      if (spared_[index] || failure.weight > budget || failure.node == call.demand.source ||
          failure.node == call.demand.target)
        continue;
      if (failure.weight == 0.0) { // it comes free, so a worst case always includes it
        threats_.resize(first);
        threats_.push_back(index);
        return first;
      }
      if (failure.edges.size() == 1 ||
          std::find(threats_.begin() + first, threats_.end(), index) == threats_.end())
        threats_.push_back(index);
    }
  }
  return first;
}

// Whether there are more short paths, no two hit by one failure, than the budget can break.
bool FailureSearch::has_spare_paths(const Call &call, double budget) {
  const std::size_t first = threats_.size(), relied_on = call.relied_on.size();
  double needed = 0.0;
  do {
    double cheapest = kInfinity;
    for (std::size_t index = push_threats(call, budget); index < threats_.size(); ++index) {
      cheapest = std::min(cheapest, failures_[threats_[index]].weight);
      set_down(threats_[index], +1);
    }
    needed += cheapest;
  } while (needed <= budget && find_path(call, call.demand.backup_hops));
  for (std::size_t index = first; index < threats_.size(); ++index)
    set_down(threats_[index], -1);
  threats_.resize(first);
  if (needed <= budget)
    call.relied_on.resize(relied_on);
  return needed > budget;
}

void FailureSearch::set_down(int failure, int change) {
  for (const int edge : failures_[failure].edges)
    down_[edge] += change;
}

} // namespace ndpvc
