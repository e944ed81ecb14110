#include <nanobind/stl/pair.h>

#include <ndpvc/module.hpp>

#include "ascent/ascent.hpp"
#include "cuts/fewest_edges.hpp"
#include "cuts/partitions.hpp"
#include "python_host.hpp"
#include "search/search.hpp"

namespace ndpvc::tree {
namespace {

using FamilyRow = std::tuple<TripRow, double, int, bool, std::optional<double>, bool>;

Settings checked_settings(const nb::dict &given) {
  const auto number = [&](const char *key) {
    const double value = nb::cast<double>(given[key]);
    require(value >= -1.0, "a setting is negative or not a number");
    return std::min(value, 1e18);
  };
  const auto count = [&](const char *key) { return static_cast<std::int64_t>(number(key)); };
  const auto count_or = [&](const char *key, std::int64_t absent) {
    return given.contains(key) ? count(key) : absent;
  };
  Settings settings{};
  settings.root_violation = number("root_violation");
  settings.tree_violation = number("tree_violation");
  settings.depth = count("depth");
  settings.cuts_per_round = count("cuts_per_round");
  settings.scan_cuts = count("scan_cuts");
  settings.scan_families = count("scan_families");
  settings.root_nodes = count("root_nodes");
  settings.tree_nodes = count("tree_nodes");
  settings.polish_nodes = count("polish_nodes");
  settings.sets = count_or("sets", 0);
  settings.host_depth = count("host_depth");
  settings.pool = count("pool");
  settings.zero_half = count("zero_half");
  settings.degree_branching = count("degree_branching");
  settings.propagation = count("propagation");
  settings.reliability = count("reliability");
  settings.dive = given.contains("dive") ? number("dive") : 1.0;
  settings.most_pivots = count_or("most_pivots", INT64_MAX);
  settings.failed_lps = count_or("failed_lps", INT64_MAX);
  settings.linked = count_or("linked", INT64_MAX);
  settings.tailing_off = given.contains("tailing_off") ? number("tailing_off") : 0.0;
  settings.tailing_rounds = count_or("tailing_rounds", 1);
  settings.minimal_cuts = count_or("minimal_cuts", true);
  settings.host_strengthens = count_or("host_strengthens", false);
  settings.host_branches = count_or("host_branches", false);
  settings.host_reduces = count_or("host_reduces", false);
  settings.threads = static_cast<int>(std::clamp<std::int64_t>(count("threads"), 1, 256));
  settings.seed = count("seed");
  return settings;
}

Clique checked_clique(const Graph &graph, std::tuple<Nodes, int, int> row) {
  auto &[terminals, hops, backup_hops] = row;
  for (const int node : terminals)
    checked_index(node, graph.nodes(), "node");
  std::sort(terminals.begin(), terminals.end());
  require(std::adjacent_find(terminals.begin(), terminals.end()) == terminals.end(),
          "a terminal repeats");
  require(hops >= 1 && hops <= backup_hops, "the hop limits must be positive and in order");
  return {std::move(terminals), hops, backup_hops};
}

Task checked_task(const Graph &graph, const In<double> &costs, const In<bool> &fixed,
                  const In<bool> &usable, const std::vector<FamilyRow> &families,
                  const std::vector<In<double>> &factors, const std::vector<FailureRow> &failures) {
  const int edges = graph.edges();
  const double *cost = checked_weights(costs, edges);
  require(std::all_of(cost, cost + edges, [](double c) { return c < 1e15; }), "a cost is too high");
  Task task{graph, {cost, cost + edges}, false, checked_fixes(fixed, usable, edges)};
  task.failures = checked_failures(graph, failures);
  for (const In<double> &array : factors) {
    checked_weights(array, edges);
    task.factors.push_back(checked_factors(array));
  }
  for (const auto &[trip, rhs, index, required, budget, counted] : families) {
    require(std::abs(rhs) < 1e15, "a right-hand side is too large or not a number");
    require(!budget || (*budget >= 0.0 && *budget < kInfinity), "a failure budget is out of range");
    task.families.push_back({checked_trip(graph, trip), rhs,
                             checked_index(index, factors.size(), "list of factors"), required,
                             budget, counted});
  }
  return task;
}

nb::tuple search_tree(nb::handle given_graph, const In<double> &costs, const In<bool> &fixed,
                      const In<bool> &usable, const std::vector<FamilyRow> &families,
                      const std::vector<In<double>> &factors, nb::handle rows,
                      const std::vector<TripRow> &demands, bool whole_costs,
                      const nb::dict &settings, nb::handle host, nb::handle given_deadline,
                      const std::vector<FailureRow> &failures) {
  const Graph graph = graph_of(given_graph);
  const Deadline deadline = deadline_of(given_deadline);
  const int edges = graph.edges();
  Task task = checked_task(graph, costs, fixed, usable, families, factors, failures);
  task.whole_costs = whole_costs;
  task.rows = checked_rows(rows, edges);
  task.settings = checked_settings(settings);
  task.best_effort = settings.contains("best_effort") && nb::cast<bool>(settings["best_effort"]);
  if (settings.contains("clique"))
    task.clique = checked_clique(graph, nb::cast<std::tuple<Nodes, int, int>>(settings["clique"]));
  if (settings.contains("priorities"))
    task.priorities = nb::cast<std::vector<double>>(settings["priorities"]);
  require(task.priorities.size() <= static_cast<std::size_t>(edges), "too many priorities");
  for (const TripRow &trip : demands)
    task.reaches.push_back(checked_trip(graph, trip));
  PythonHost python(host, edges);
  const Summary summary = without_gil([&] { return search(task, python, deadline); });
  nb::dict tallies;
  const auto enter = [&](const char *name, const Tally &tally) {
    tallies[name] = nb::make_tuple(tally.calls, tally.found, tally.seconds);
  };
  enter("lp", summary.tallies.lp);
  enter("pool", summary.tallies.pool);
  enter("cut-search", summary.tallies.cut_search);
  enter("failure-search", summary.tallies.failure_search);
  enter("minimal-cut", summary.tallies.minimal_cut);
  enter("zero-half", summary.tallies.zero_half);
  enter("partitions", summary.tallies.part_counts);
  enter("propagation", summary.tallies.propagation);
  enter("strong-branching", summary.tallies.strong_branching);
  enter("failed-lp", summary.tallies.failed_lp);
  std::vector<char> is_out;
  for (const Fix fix : summary.fixes)
    is_out.push_back(fix == Fix::kOut);
  if (nb::hasattr(host, "ruled_out"))
    host.attr("ruled_out") = to_numpy<bool>(is_out);
  return nb::make_tuple(summary.complete, summary.bound, summary.nodes, tallies);
}

void construct_ascent(Ascent *self, nb::handle given_graph, const In<double> &costs,
                      const In<bool> &fixed, const In<bool> &usable,
                      const std::vector<FamilyRow> &families,
                      const std::vector<In<double>> &factors,
                      const std::vector<FailureRow> &failures, bool best_effort, double typical,
                      int threads) {
  auto graph = std::make_unique<const Graph>(graph_of(given_graph));
  Task task = checked_task(*graph, costs, fixed, usable, families, factors, failures);
  task.best_effort = best_effort;
  require(typical > 0.0 && typical < 1e15, "the typical cost is out of range");
  new (self) Ascent(std::move(graph), std::move(task), typical, std::clamp(threads, 1, 256));
}

double advance(Ascent &ascent, double effort, nb::handle given_deadline) {
  const Deadline deadline = deadline_of(given_deadline);
  return without_gil([&] { return ascent.advance(effort, deadline); });
}

Out<double> ascent_point(const Ascent &ascent) {
  std::vector<double> x(ascent.edges());
  for (int edge = 0; edge < ascent.edges(); ++edge)
    x[edge] = ascent.point().x(edge);
  return to_numpy<double>(x);
}

nb::list priced_rows(const Ascent &ascent) {
  nb::list rows;
  for (std::size_t family = 0; family < ascent.rows().size(); ++family)
    for (const PricedRow &row : ascent.rows()[family])
      if (row.multiplier > 0.0)
        rows.append(nb::make_tuple(family, to_numpy<std::int64_t>(row.edges), row.rhs,
                                   to_numpy<double>(row.factors), row.multiplier));
  return rows;
}

void construct_partitions(Partitions *self, nb::handle given_graph,
                          const std::vector<FailureRow> &rows,
                          const std::vector<Partitions::Pair> &pairs) {
  const Graph graph = graph_of(given_graph);
  for (const auto &[a, b] : pairs)
    check_ends(graph.nodes(), a, b);
  new (self) Partitions(graph, checked_failures(graph, rows), pairs);
}

nb::list light_partitions(Partitions &search, const In<double> &x, double tolerance,
                          nb::handle deadline) {
  const double *value = checked_weights(x, search.edges());
  Watch watch(deadline_of(deadline));
  nb::list found;
  for (const Row &row : without_gil([&] { return search.separate(value, tolerance, watch); }))
    found.append(nb::make_tuple(to_numpy<std::int64_t>(row.edges), row.rhs));
  return found;
}

int checked_fewest_edges(int nodes, int hops, int backup_hops, double steps) {
  require(nodes >= 2 && nodes <= kFar, "the number of nodes is out of range");
  require(hops >= 1 && hops <= backup_hops, "the hop limits must be positive and in order");
  require(steps >= 0, "the number of steps is negative or not a number");
  return fewest_edges(nodes, hops, std::min(backup_hops, nodes),
                      static_cast<std::int64_t>(std::min(steps, 1e9)));
}

} // namespace
} // namespace ndpvc::tree

NB_MODULE(_search, module) {
  using namespace ndpvc::tree;
  using namespace nanobind::literals;

  set_up_module();
  module.def("search_tree", &search_tree, "graph"_a, "costs"_a, "fixed"_a, "usable"_a, "families"_a,
             "factors"_a, "rows"_a, "demands"_a, "whole_costs"_a, "settings"_a, "host"_a,
             "deadline"_a, "failures"_a);
  nanobind::class_<Ascent>(module, "Ascent")
      .def("__init__", &construct_ascent, "graph"_a, "costs"_a, "fixed"_a, "usable"_a, "families"_a,
           "factors"_a, "failures"_a, "best_effort"_a, "typical"_a, "threads"_a)
      .def("advance", &advance, "effort"_a, "deadline"_a)
      .def("x", &ascent_point)
      .def("reduced_costs",
           [](const Ascent &self) { return to_numpy<double>(self.point().reduced_costs()); })
      .def("rows", &priced_rows)
      .def_prop_ro("effort", &Ascent::effort)
      .def_prop_ro("passes", &Ascent::passes);
  nanobind::class_<Partitions>(module, "Partitions")
      .def("__init__", &construct_partitions, "graph"_a, "failures"_a, "pairs"_a)
      .def("separate", &light_partitions, "x"_a, "tolerance"_a, "deadline"_a);
  module.def("fewest_edges", &checked_fewest_edges, "nodes"_a, "hops"_a, "backup_hops"_a,
             "steps"_a);
}
