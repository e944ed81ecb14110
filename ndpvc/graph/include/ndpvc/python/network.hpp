// What a design owes the demands of an `ndpvc.graph.Network`, for a module that builds designs.
#pragma once

#include <nanobind/stl/string.h>

#include <functional>
#include <memory>

#include "../disjoint_paths.hpp"
#include "../failure_search.hpp"
#include "objects.hpp"

namespace ndpvc::python {

inline SurvivalDemand checked_survival(const Graph &graph, const TripRow &usual_row,
                                       const TripRow &backup_row, double budget) {
  const Trip usual = checked_trip(graph, usual_row), backup = checked_trip(graph, backup_row);
  require(budget >= 0.0 && budget < kInfinity, "a failure budget is negative or not finite");
  require(usual.source == backup.source && usual.targets == backup.targets,
          "a demand's two trips have different ends");
  return {usual, backup, budget};
}

inline DisjointDemand checked_disjoint(const Graph &graph, int source, int target,
                                       std::int64_t hops, std::int64_t other_hops, int paths) {
  require(paths >= 1, "the number of paths is out of range");
  require(hops <= other_hops, "the other paths' hop limit is below the first one's");
  return {checked_trip(graph, {source, {target}, other_hops, kInfinity}),
          checked_hops(graph, source, target, hops), paths};
}

// Does what `Network.requirement` does, on any copy of the graph and without Python's lock.
using RequirementMaker = std::function<std::unique_ptr<Requirement>(const Graph &)>;

inline RequirementMaker requirement_maker(const Graph &graph, nb::handle network) {
  const nb::object instance = network.attr("instance");
  const bool disjoint = nb::cast<std::string>(instance.attr("problem")) == "hsndp";
  std::vector<SurvivalDemand> survival;
  std::vector<DisjointDemand> paths;
  for (const nb::handle demand : network.attr("demands")) {
    const auto whole = [&](const char *name) { return nb::cast<int>(demand.attr(name)); };
    const auto trip = [&](const char *name) { return nb::cast<TripRow>(demand.attr(name)); };
    if (disjoint)
      paths.push_back(checked_disjoint(graph, whole("source"), whole("target"), whole("hops"),
                                       whole("backup_hops"), whole("k")));
    else
      survival.push_back(checked_survival(graph, trip("trip"), trip("backup_trip"),
                                          nb::cast<double>(demand.attr("budget"))));
  }
  const auto rows = nb::cast<std::vector<FailureRow>>(network.attr("failure_rows"));
  return [=, failures = checked_failures(graph, rows),
          best_effort = nb::cast<bool>(instance.attr("best_effort"))](
             const Graph &copy) -> std::unique_ptr<Requirement> {
    if (disjoint)
      return std::make_unique<DisjointPaths>(copy, paths, failures);
    return std::make_unique<FailureSearch>(copy, survival, failures, best_effort);
  };
}

} // namespace ndpvc::python
