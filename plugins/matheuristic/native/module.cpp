#include <ndpvc/module_for_designs.hpp>

#include "crew.hpp"

namespace ndpvc::matheuristic {
namespace {

using namespace python;
using Row = std::tuple<Edges, std::vector<double>, double>;
using PlanRow = std::tuple<int, double, double, double, bool>;

void construct_crew(Crew *self, nb::handle network, const In<bool> &kept,
                    const std::vector<Row> &given_rows, double lightest, int threads,
                    std::uint32_t seed, nb::handle deadline) {
  Graph graph = graph_of(network.attr("graph"));
  const int edges = graph.edges();
  const auto given_costs = nb::cast<In<double>>(network.attr("costs"));
  const double *costs = checked_weights(given_costs, edges);
  std::vector<Penalties::Row> rows;
  for (const auto &[terms, factors, rhs] : given_rows) {
    require(terms.size() == factors.size(), "each edge of a row needs one factor");
    for (const int edge : terms)
      checked_index(edge, edges, "edge");
    rows.push_back({terms, factors, rhs});
  }
  require(graph.nodes() > 0 && lightest > 0.0, "there is no node, or the penalty is not positive");
  RequirementMaker requirement = requirement_maker(graph, network);
  new (self) Crew({std::move(graph),
                   std::move(requirement),
                   {costs, costs + edges},
                   checked_mask(kept, edges),
                   {std::move(rows), lightest},
                   deadline_of(deadline),
                   std::vector<double>(edges, 0.0)},
                  std::clamp(threads, 1, 256), seed);
}

WalkPlan checked_plan(const PlanRow &row) {
  const auto [ruin, steps, work, temperature, insist] = row;
  require(ruin >= 1 && steps >= 0 && work >= 0 && temperature >= 0, "a plan is out of range");
  return {std::min(ruin, 1 << 20), steps, work, temperature, insist};
}

void set_guide(Crew &crew, const In<double> &x) {
  const double *value = checked_weights(x, crew.edges());
  require(std::all_of(value, value + crew.edges(), [](double v) { return v <= 1.0; }),
          "a guide's value is above 1");
  crew.set_guide(value);
}

void build(Crew &crew, const In<bool> &start) {
  const std::vector<char> edges = checked_mask(start, crew.edges());
  without_gil([&] { crew.leader().build(edges); });
}

void follow(Crew &crew, const In<bool> &design) {
  const std::vector<char> edges = checked_mask(design, crew.edges());
  without_gil([&] { crew.leader().follow(edges); });
}

void walk(Crew &crew, const PlanRow &plan) {
  without_gil([&] { crew.walk(checked_plan(plan)); });
}

void sweep(Crew &crew, int window, double work, const PlanRow &plan) {
  require(window >= 1, "a window needs an edge");
  without_gil([&] { crew.sweep(window, work, checked_plan(plan)); });
}

} // namespace
} // namespace ndpvc::matheuristic

NB_MODULE(_walks, module) {
  using namespace ndpvc::matheuristic;
  using namespace nanobind::literals;

  set_up_module();
  nanobind::class_<Crew>(module, "Crew")
      .def("__init__", &construct_crew, "network"_a, "kept"_a, "rows"_a, "lightest"_a, "threads"_a,
           "seed"_a, "deadline"_a, nanobind::keep_alive<1, 8>())
      .def("set_guide", &set_guide, "x"_a)
      .def("build", &build, "start"_a)
      .def("follow", &follow, "design"_a)
      .def("walk", &walk, "plan"_a)
      .def("sweep", &sweep, "window"_a, "work"_a, "plan"_a)
      .def("design", [](Crew &crew) { return to_numpy<bool>(crew.leader().design().chosen()); })
      .def_prop_ro("is_allowed", [](Crew &crew) { return crew.leader().is_allowed(); })
      .def_prop_ro("passes", &Crew::passes)
      .def_prop_ro("work", &Crew::work);
}
