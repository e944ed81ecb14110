#include "disjoint_paths.hpp"

#include <algorithm>
#include <utility>

#include "unit_flow.hpp"

namespace ndpvc {
namespace {

constexpr int kStepsBeforeTolls = 20'000, kTollRoundsPerPath = 300;
constexpr double kTollGrowth = 1.1;

bool is_group(const Failure &failure) { return failure.node < 0 && failure.edges.size() > 1; }

} // namespace

DisjointPaths::DisjointPaths(const Graph &graph, std::vector<DisjointDemand> demands,
                             std::vector<Failure> failures)
    : Requirement(graph), demands_(std::move(demands)), hazards_(graph, std::move(failures)),
      is_claimed_(hazards_.size(), false), ruled_out_(graph.edges(), false),
      nodes_fail_(hazards_.has_nodes()), groups_fail_(!hazards_.groups().empty()) {}

bool DisjointPaths::serve(int index, Subgraph &design, const double *prices, Edges &relied_on,
                          Watch &watch) {
  const DisjointDemand &demand = demands_[index];
  const Course other = course_of(graph_, demand.trip);
  const Course first{other.source, demand.first_hops, other.hops_left};
  const Call call{demand, design, relied_on, watch, first, other};
  give_back(call, {0, 0});
  if (std::exchange(steps_, 0))
    ruled_out_.assign(graph_.edges(), false);
  if (one_by_one(call, [&](const Course &course) { return find_path(call, course); }) ||
      search_among(call, nullptr))
    return true;
  if (!prices)
    return false;
  // A reliable edge of an earlier path is paid for already.
  const auto price = [&](int edge) {
    if (!is_free(edge))
      return kInfinity;
    const bool paid = design.has(edge) ||
                      (is_reliable(edge) && std::count(relied_on.begin(), relied_on.end(), edge));
    return paid ? 0.0 : prices[edge];
  };
  const auto buy = [&](const Course &course) {
    return finder_.cheapest(graph_, course, price, path_);
  };
  if (!one_by_one(call, buy) && !search_among(call, prices))
    return false;
  for (const int edge : relied_on)
    design.set(edge, true);
  return true;
}

// Among the edges of the design, and those that have a price. The search labels every node, so in
// a large graph it runs on an excerpt.
bool DisjointPaths::search_among(const Call &call, const double *prices) {
  const DisjointDemand &demand = call.demand;
  const auto is_barred = [&](int edge) {
    return !call.design.has(edge) && !(prices && prices[edge] < kInfinity);
  };
  steps_ = 0;
  refuted_ = false;
  if (call.other.lease) {
    Edges edges = Region(graph_, demand.trip).edges();
    finder_.work += 4 * edges.size();
    edges.erase(std::remove_if(edges.begin(), edges.end(), is_barred), edges.end());
    excerpt_.take(graph_, std::move(edges), demand.trip);
    const Trip trip = excerpt_.own(demand.trip);
    DisjointPaths nearby(excerpt_.graph(),
                         {{trip, std::min(demand.first_hops, trip.hops), demand.paths}},
                         excerpt_.own(hazards_));
    Subgraph all(excerpt_.graph());
    for (int edge = 0; edge < excerpt_.graph().edges(); ++edge)
      all.set(edge, true);
    const bool found = nearby.serve(0, all, nullptr, call.chosen, call.watch);
    for (int &edge : call.chosen)
      edge = excerpt_.edges()[edge];
    finder_.work += nearby.work() + 40 * excerpt_.edges().size();
    return found;
  }
  if (!prices)
    return search(call, demand.paths);
  Subgraph on_offer(graph_);
  for (int edge = 0; edge < graph_.edges(); ++edge)
    on_offer.set(edge, !is_barred(edge));
  return search({demand, on_offer, call.chosen, call.watch, call.first, call.other}, demand.paths);
}

bool DisjointPaths::find_path(const Call &call, const Course &course) {
  return finder_.shortest(call.design, course, [&](int edge) { return is_free(edge); }, path_);
}

template <class FindPath> bool DisjointPaths::one_by_one(const Call &call, FindPath find) {
  if (call.watch.expired())
    throw Expired();
  for (int wanted = call.demand.paths; wanted > 0; --wanted) {
    if (!find(call.course(wanted))) {
      give_back(call, {0, 0});
      return false;
    }
    if (!take(call, path_))
      break;
  }
  return true;
}

// Whether `wanted` more paths exist beside those taken. If not, nothing has changed.
bool DisjointPaths::search(const Call &call, int wanted) {
  const Trip &trip = call.demand.trip;
  const std::size_t next_hops = call.course(wanted).hops, hops = trip.hops;
  if (!find_path(call, call.course(wanted)))
    return false;
  if (wanted == 1) {
    take(call, path_);
    return true;
  }
  if (groups_fail_ && hangs_on_a_group(call))
    return false;

  const auto free = [&](int edge) { return is_free(edge); };
  const Labels from = label_by_hops(call.design, {trip.source}, trip.hops, free);
  Walk walk{wanted, label_by_hops(call.design, trip.targets, trip.hops, free), {}, {}};
  std::vector<int> capacity(graph_.edges(), 0);
  for (int node = 0; node < graph_.nodes(); ++node)
    for (const Arc arc : call.design.arcs(node))
      if (is_free(arc.edge) && from[node] + walk.to_target[arc.head] < trip.hops)
        capacity[arc.edge] = is_reliable(arc.edge) ? wanted : 1;
  finder_.work += 8 * graph_.nodes() * wanted + graph_.edges() / 16;
  auto paths = shortest_disjoint_paths(graph_, call.design, capacity, trip.source,
                                       trip.targets.front(), wanted, nodes_fail_);
  std::size_t total = 0, longest = 0, shortest = SIZE_MAX;
  for (const Edges &path : paths) {
    total += path.size();
    longest = std::max(longest, path.size());
    shortest = std::min(shortest, path.size());
  }
  if (static_cast<int>(paths.size()) < wanted || total > next_hops + hops * (wanted - 1))
    return false;
  if (longest <= hops && shortest <= next_hops && take_all(call, std::move(paths)))
    return true;
  walk.visited.assign(graph_.nodes(), false);
  return walk_on(call, walk, trip.source);
}

// A flow knows nothing of the groups, so its paths may share one.
bool DisjointPaths::take_all(const Call &call, std::vector<Edges> paths) {
  const Mark before = mark(call);
  for (const Edges &path : paths) {
    if (!std::all_of(path.begin(), path.end(), [&](int edge) { return is_free(edge); })) {
      give_back(call, before);
      return false;
    }
    take(call, path);
  }
  return true;
}

// Whether every path that is left meets one group of the path just found.
bool DisjointPaths::hangs_on_a_group(const Call &call) {
  for (const int edge : Edges(path_)) {
    for (const int failure : hazards_.of_edge(edge)) {
      if (!is_group(hazards_[failure]))
        continue;
      hazards_.fail(failure);
      const bool avoidable = find_path(call, call.other);
      hazards_.mend(failure);
      if (!avoidable)
        return true;
    }
  }
  return false;
}

// Tries every way to finish the walk as the next path.
bool DisjointPaths::walk_on(const Call &call, Walk &walk, int node) {
  if (call.watch.expired())
    throw Expired();
  if (++steps_ == kStepsBeforeTolls)
    refuted_ = tolls_refute(call);
  if (refuted_)
    return false;
  const Course &course = call.course(walk.wanted);
  if (course.ends_at(node)) {
    const Mark before = mark(call);
    if (!take(call, walk.edges) || search(call, walk.wanted - 1))
      return true;
    give_back(call, before);
    return false;
  }
  if ((nodes_fail_ || groups_fail_) && !leaves_a_path(call, walk.edges))
    return false;
  const int slack = course.hops - static_cast<int>(walk.edges.size());
  Edges ruled_out;
  walk.visited[node] = true;
  for (const Arc arc : call.design.arcs(node)) {
    if (!is_free(arc.edge) || walk.visited[arc.head] || walk.to_target[arc.head] >= slack)
      continue;
    walk.edges.push_back(arc.edge);
    if (walk_on(call, walk, arc.head))
      return true;
    walk.edges.pop_back();
    // Paths with the same limit have no order, so none can start this way.
    if (node == course.source && course.hops == call.other.hops) {
      ruled_out_[arc.edge] = true;
      ruled_out.push_back(arc.edge);
    }
  }
  for (const int edge : ruled_out)
    ruled_out_[edge] = false;
  walk.visited[node] = false;
  return false;
}

bool DisjointPaths::leaves_a_path(const Call &call, const Edges &begun) {
  const Mark before = mark(call);
  take(call, begun);
  const bool found = find_path(call, call.other);
  give_back(call, before);
  return found;
}

// Disjoint paths pay each toll at most once. So there are too few if the tolls of the cheapest
// paths, times their numbers, exceed the sum of all tolls. Each round raises those on such a path.
bool DisjointPaths::tolls_refute(const Call &call) {
  std::vector<double> tolls(graph_.edges(), 0.0);
  double total = 0.0;
  const auto toll = [&](int edge) { return call.design.has(edge) ? tolls[edge] : kInfinity; };
  const auto cheapest = [&](const Course &course, Edges &path) {
    finder_.cheapest(graph_, course, toll, path);
    double paid = 0.0;
    for (const int edge : path)
      paid += tolls[edge];
    return paid;
  };
  const int paths = call.demand.paths;
  Edges first, other;
  for (int round = 0; round / kTollRoundsPerPath < paths && total < 1e300; ++round) {
    if (call.watch.expired())
      throw Expired();
    const double paid = cheapest(call.other, other);
    const bool alike = call.first.hops == call.other.hops;
    if ((alike ? paid : cheapest(call.first, first)) + (paths - 1) * paid > total * (1.0 + 1e-6))
      return true;
    for (const int edge : alike || round % paths ? other : first) {
      const double raised = is_reliable(edge) ? 0.0 : std::max(tolls[edge] * kTollGrowth, 1.0);
      total += raised - tolls[edge];
      tolls[edge] = raised;
    }
  }
  return false;
}

// Whether anything can hit the path. If not, it can serve as all the remaining paths.
bool DisjointPaths::take(const Call &call, const Edges &path) {
  const std::size_t before = claimed_.size();
  for (const int edge : path) {
    call.chosen.push_back(edge);
    for (const int failure : hazards_.of_edge(edge)) {
      if (!is_claimed_[failure] && !hazards_[failure].spares(call.demand.trip)) {
        is_claimed_[failure] = true;
        claimed_.push_back(failure);
        hazards_.fail(failure);
      }
    }
  }
  return claimed_.size() > before;
}

void DisjointPaths::give_back(const Call &call, Mark mark) {
  call.chosen.resize(mark.chosen);
  for (; claimed_.size() > mark.claimed; claimed_.pop_back()) {
    is_claimed_[claimed_.back()] = false;
    hazards_.mend(claimed_.back());
  }
}

} // namespace ndpvc
