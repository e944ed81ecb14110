#include <nanobind/stl/pair.h>

#include "../routes.hpp"
#include "bind.hpp"
#include <ndpvc/builder.hpp>
#include <ndpvc/failure_cuts.hpp>
#include <ndpvc/python/network.hpp>

namespace ndpvc::python {
namespace {

using PlainDemandRow = std::tuple<int, int, std::int64_t, std::int64_t, double>;
using DemandRow = std::tuple<TripRow, TripRow, double>;

// A failure search with the scratch memory of the search for cuts that builds on it.
struct CuttingFailureSearch : FailureSearch {
  using FailureSearch::FailureSearch;
  FailureCutSearch cuts{*this};
};

std::size_t edge_count(const Builder &builder) { return builder.requirement().graph().edges(); }

Subgraph checked_design(const Graph &graph, const In<bool> &chosen) {
  const auto mask = checked_mask(chosen, graph.edges());
  Subgraph design(graph);
  for (int edge = 0; edge < graph.edges(); ++edge)
    design.set(edge, mask[edge]);
  return design;
}

void construct_search(CuttingFailureSearch *self, const Graph &graph,
                      const std::vector<DemandRow> &rows, const std::vector<FailureRow> &failures,
                      bool best_effort) {
  std::vector<SurvivalDemand> demands;
  for (const auto &[usual, backup, budget] : rows)
    demands.push_back(checked_survival(graph, usual, backup, budget));
  new (self) CuttingFailureSearch(graph, std::move(demands), checked_failures(graph, failures),
                                  best_effort);
}

void construct_plain_search(CuttingFailureSearch *self, const Graph &graph,
                            const std::vector<PlainDemandRow> &plain_rows,
                            const std::vector<FailureRow> &failures) {
  std::vector<DemandRow> rows;
  for (const auto &[source, target, hops, backup_hops, budget] : plain_rows) {
    require(hops <= backup_hops, "a backup hop limit is below the hop limit");
    rows.push_back(
        {{source, {target}, hops, kInfinity}, {source, {target}, backup_hops, kInfinity}, budget});
  }
  construct_search(self, graph, rows, failures, false);
}

void construct_paths(DisjointPaths *self, const Graph &graph,
                     const std::vector<std::tuple<int, int, std::int64_t, std::int64_t, int>> &rows,
                     const std::vector<FailureRow> &failures) {
  std::vector<DisjointDemand> demands;
  for (const auto &[source, target, hops, other_hops, paths] : rows)
    demands.push_back(checked_disjoint(graph, source, target, hops, other_hops, paths));
  new (self) DisjointPaths(graph, std::move(demands), checked_failures(graph, failures));
}

std::optional<int> first_unserved(Requirement &requirement, const In<bool> &chosen,
                                  const Deadline &deadline) {
  Subgraph design = checked_design(requirement.graph(), chosen);
  return without_gil([&]() -> std::optional<int> {
    Watch watch(deadline);
    Edges relied_on;
    const std::vector<char> sure = requirement.surely_served(design);
    for (int demand = 0; demand < requirement.demands(); ++demand)
      if (!sure[demand] && !requirement.serve(demand, design, nullptr, relied_on, watch))
        return demand;
    return std::nullopt;
  });
}

Out<bool> served(Requirement &requirement, const In<bool> &chosen, const Deadline &deadline) {
  Subgraph design = checked_design(requirement.graph(), chosen);
  return to_numpy<bool>(without_gil([&] {
    Watch watch(deadline);
    Edges relied_on;
    std::vector<char> sure = requirement.surely_served(design);
    for (int demand = 0; demand < requirement.demands(); ++demand)
      sure[demand] = sure[demand] || requirement.serve(demand, design, nullptr, relied_on, watch);
    return sure;
  }));
}

// Tests the demands in order, up to the first that is not served. Returns the edges of all their
// paths, the length of each path, and the number of paths of each demand that is served. That
// is none where the verifier has a quick test too.
auto route(Requirement &requirement, const In<bool> &chosen, const Deadline &deadline) {
  Subgraph design = checked_design(requirement.graph(), chosen);
  std::vector<int> edges, lengths, counts;
  without_gil([&] {
    Watch watch(deadline);
    Edges relied_on;
    const std::vector<char> sure = requirement.surely_served(design);
    for (int demand = 0; demand < requirement.demands(); ++demand) {
      relied_on.clear();
      if (!sure[demand] && !requirement.serve(demand, design, nullptr, relied_on, watch))
        break;
      const std::vector<Edges> paths = distinct_paths(requirement, demand, relied_on);
      for (const Edges &path : paths) {
        edges.insert(edges.end(), path.begin(), path.end());
        lengths.push_back(path.size());
      }
      counts.push_back(paths.size());
    }
  });
  return std::tuple(to_numpy<std::int64_t>(edges), to_numpy<std::int64_t>(lengths),
                    to_numpy<std::int64_t>(counts));
}

// The edges that the demand relies on, or nothing if the design does not serve it.
std::optional<Edges> serve(Requirement &requirement, int demand, const In<bool> &chosen,
                           const Deadline &deadline) {
  checked_index(demand, requirement.demands(), "demand");
  Subgraph design = checked_design(requirement.graph(), chosen);
  Watch watch(deadline);
  Edges edges;
  if (!without_gil([&] { return requirement.serve(demand, design, nullptr, edges, watch); }))
    return std::nullopt;
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

std::optional<std::vector<int>> breaking_failures(CuttingFailureSearch &search, int demand,
                                                  const In<bool> &chosen,
                                                  const Deadline &deadline) {
  if (serve(search, demand, chosen, deadline))
    return std::nullopt;
  return search.culprits();
}

auto excuses(CuttingFailureSearch &search, int demand, double most, const Deadline &deadline) {
  checked_index(demand, search.demands(), "demand");
  const std::int64_t limit = checked_count(most);
  std::vector<FailureSearch::FailureSet> sets;
  Watch watch(deadline);
  const bool all = without_gil([&] { return search.list_excuses(demand, limit, sets, watch); });
  return std::pair(sets, all);
}

auto light_cut_after(CuttingFailureSearch &search, int demand, SearchableSupport &support,
                     double below, const Deadline &deadline, double sets, double nodes,
                     double polish) {
  const Trip &trip = search.trip(checked_index(demand, search.demands(), "demand"));
  require(&support.graph() == &search.graph(), "the support is of another graph");
  require(below <= 1.0, "the weight to stay below can be at most 1");
  const FailureCutSearch::Request request{
      demand, 1.0 - below, checked_count(sets), {checked_count(nodes), checked_count(polish)}};
  Watch watch(deadline);
  const FailureCutAnswer answer = without_gil([&] {
    Corridor &corridor = support.corridor(trip);
    return search.cuts.run(corridor, corridor.original, request, watch);
  });
  std::optional<Out<std::int64_t>> cut;
  if (answer.found)
    cut = to_numpy<std::int64_t>(support.whole_cut(trip, answer.edges));
  return std::tuple(cut, answer.failures, answer.complete);
}

void construct_builder(Builder *self, Requirement &requirement, const In<bool> &fixed,
                       const Deadline &deadline) {
  new (self) Builder(requirement, checked_mask(fixed, requirement.graph().edges()), deadline);
}

void repair(Builder &builder, const In<double> &prices, std::uint64_t seed) {
  const double *price = checked_weights(prices, edge_count(builder));
  without_gil([&] { builder.repair(price, seed); });
}

bool complete(Builder &builder, const In<double> &prices, std::uint64_t seed) {
  const double *price = checked_weights(prices, edge_count(builder));
  return without_gil([&] { return builder.complete(price, seed); });
}

void prune(Builder &builder, const In<double> &priority) {
  const double *rank = checked_weights(priority, edge_count(builder));
  without_gil([&] { builder.prune(rank); });
}

} // namespace

void bind_designs(nb::module_ &module) {
  using namespace nb::literals;
  nb::class_<Requirement>(module, "Requirement")
      .def("first_unserved", &first_unserved, "design"_a, "deadline"_a)
      .def("served", &served, "design"_a, "deadline"_a)
      .def("relied_on", &serve, "demand"_a, "design"_a, "deadline"_a)
      .def_prop_ro("work", &Requirement::work);
  module.def("route", &route, "requirement"_a, "design"_a, "deadline"_a);
  nb::class_<CuttingFailureSearch, Requirement>(module, "FailureSearch")
      .def("__init__", &construct_plain_search, "graph"_a, "demands"_a, "failures"_a,
           nb::keep_alive<1, 2>())
      .def("__init__", &construct_search, "graph"_a, "demands"_a, "failures"_a,
           "best_effort"_a = false, nb::keep_alive<1, 2>())
      .def("breaking_failures", &breaking_failures, "demand"_a, "design"_a, "deadline"_a)
      .def("excuses", &excuses, "demand"_a, "most"_a, "deadline"_a)
      .def("light_cut", &light_cut_after, "demand"_a, "support"_a, "below"_a, "deadline"_a,
           "sets"_a = kInfinity, "nodes"_a = kInfinity, "polish"_a = 0.0);
  nb::class_<DisjointPaths, Requirement>(module, "DisjointPaths")
      .def("__init__", &construct_paths, "graph"_a, "demands"_a, "failures"_a,
           nb::keep_alive<1, 2>());
  nb::class_<Builder>(module, "Builder")
      .def("__init__", &construct_builder, "requirement"_a, "fixed"_a, "deadline"_a,
           nb::keep_alive<1, 2>())
      .def(
          "reset",
          [](Builder &self, const In<bool> &design) {
            self.reset(checked_mask(design, edge_count(self)));
          },
          "design"_a)
      .def(
          "remove",
          [](Builder &self, const Indices &edges) {
            for (const int edge : checked_indices(edges, edge_count(self), "edge"))
              self.remove(edge);
          },
          "edges"_a)
      .def("repair", &repair, "prices"_a, "seed"_a)
      .def("complete", &complete, "prices"_a, "seed"_a)
      .def("prune", &prune, "priority"_a)
      .def("save", &Builder::save)
      .def("restore", &Builder::restore)
      .def("design", [](const Builder &self) { return to_numpy<bool>(self.design().chosen()); })
      .def_prop_ro("work", &Builder::work);
}

} // namespace ndpvc::python
