#include "nearby_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <ndpvc/minimal_cut.hpp>

namespace ndpvc::tree {
namespace {
// A search of a wide region is dear, so it settles for less, and moats do the rough work.
constexpr std::size_t kWide = 600, kMoatWorkPerEdge = 200;
constexpr int kLongTrip = 15;
struct Care {
  double violation;
  CutSearchLimits limits;
  int cuts; // at one look
};
constexpr Care kNarrowCare{0.04, {60, 10}, 6}, kWideCare{0.1, {8, 0}, 1};
constexpr double kMoatViolation = 0.15, kNoWeight = 1e-9;
constexpr std::int64_t kNearbySets = 10;
// In the order of a cut's edges, a reduced cost of the whole cost counts as so many half hops.
constexpr double kHopsPerCost = 30.0;
} // namespace

Graph usable_graph(const Task &task, Edges &original) {
  Graph graph(task.graph.nodes());
  for (int edge = 0; edge < task.graph.edges(); ++edge) {
    if (task.fixes[edge] != Fix::kOut) {
      graph.copy_edge(task.graph, edge);
      original.push_back(edge);
    }
  }
  return graph;
}

NearbyCuts::NearbyCuts(const Task &task, const Hazards &hazards, const Multipliers &point)
    : task_(task), hazards_(hazards), point_(point) {
  usable_ = usable_graph(task, original_);
}

int NearbyCuts::separate(const Family &family, const Take &take, Watch &watch) {
  family_ = &family;
  edges_ = Region(usable_, family.trip).edges();
  has_region_ = false;
  work_ += 2000 + 15 * edges_.size();
  const bool is_wide = edges_.size() >= kWide && family.trip.hops > kLongTrip;
  const Care &care = is_wide ? kWideCare : kNarrowCare;
  limits_ = care.limits;
  int found = is_wide && !family.budget ? dig_moats(take) : 0;
  for (; found < care.cuts; ++found) {
    std::optional<PricedRow> row = find_cut(care.violation, watch);
    if (!row)
      break;
    take(std::move(*row));
  }
  return found;
}

std::optional<PricedRow> NearbyCuts::find_cut(double tolerance, Watch &watch) {
  const auto take_region = [&] {
    if (!std::exchange(has_region_, true)) {
      region_.take(usable_, edges_, family_->trip);
      work_ += 40 * edges_.size();
    }
  };
  if (family_->budget)
    take_region();
  const std::optional<Found> found =
      family_->budget ? search_after_failures(tolerance, watch) : search(tolerance, watch);
  if (!found)
    return std::nullopt;
  take_region();
  Edges cut = minimal_cut(region_.graph(), region_.own(family_->trip), found->edges,
                          ranked(found->edges), found->failed);
  work_ += 100 * edges_.size();
  for (int &edge : cut)
    edge = edges_[edge];
  return make_row(std::move(cut), found->rhs);
}

int NearbyCuts::dig_moats(const Take &take) {
  int found = 0;
  const Trip &trip = family_->trip;
  const Region region(usable_, trip);
  const auto weight = [&](int edge) {
    return region.has_edge(edge) ? point_.x(original_[edge]) * factor(original_[edge]) : -1.0;
  };
  const bool outwards = (from_source_ = !from_source_) || trip.targets.size() > 1;
  const auto is_goal = [&](int node) {
    return outwards ? region.course().ends_at(node) : node == trip.source;
  };
  moats_.grow(usable_, outwards ? trip.source : trip.targets.front(), family_->rhs - kMoatViolation,
              kMoatWorkPerEdge * edges_.size(), weight, is_goal, [&](const Edges &cut) {
                take(make_row(cut, family_->rhs));
                ++found;
              });
  return found;
}

// Most searches find nothing, so they look at the edges of the point alone.
std::optional<NearbyCuts::Found> NearbyCuts::search(double tolerance, Watch &watch) {
  Edges heavy, places;
  std::vector<double> weights;
  Found found{{}, {}, family_->rhs};
  for (int place = 0; place < static_cast<int>(edges_.size()); ++place) {
    const double weight = point_.x(original(place)) * factor(original(place));
    if (weight > kNoWeight) {
      heavy.push_back(edges_[place]);
      places.push_back(place);
      weights.push_back(weight);
    } else {
      found.edges.push_back(place);
    }
  }
  work_ += 5 * edges_.size() + 120 * heavy.size();
  support_.take(usable_, std::move(heavy), family_->trip);
  Support support(support_.graph(), std::move(weights));
  const Corridor &corridor = support.corridor(support_.own(family_->trip));
  const CutAnswer answer = search_.run(corridor, family_->rhs - tolerance, limits_, watch);
  if (!answer.found)
    return std::nullopt;
  for (const int edge : answer.edges)
    found.edges.push_back(places[corridor.original[edge]]);
  return found;
}

std::optional<NearbyCuts::Found> NearbyCuts::search_after_failures(double tolerance, Watch &watch) {
  const Graph &graph = region_.graph();
  const Trip trip = region_.own(family_->trip);
  FailureSearch judge(graph, {{trip, trip, *family_->budget}}, region_.own(hazards_),
                      task_.best_effort);
  std::vector<double> weights(graph.edges());
  for (int edge = 0; edge < graph.edges(); ++edge)
    weights[edge] = point_.x(original(edge));
  Support support(graph, std::move(weights));
  Corridor &corridor = support.corridor(trip);
  FailureCutSearch search(judge);
  const FailureCutAnswer answer = search.run(
      corridor, corridor.original, {0, tolerance, kNearbySets, limits_, family_->counted}, watch);
  work_ += search.work() + 300 * graph.edges();
  if (!answer.found)
    return std::nullopt;
  Found found{support.whole_cut(trip, answer.edges), {}, answer.rhs};
  for (const int failure : answer.failures)
    for (const int edge : judge.hazards()[failure].edges)
      found.failed.push_back(edge);
  return found;
}

// The order in which a cut gives its edges back. Those near one end stay, which keeps it small.
Edges NearbyCuts::ranked(const Edges &cut) {
  const Graph &graph = region_.graph();
  const Trip trip = region_.own(family_->trip);
  const Labels &hops =
      (from_source_ = !from_source_) ? graph.distances(trip.source) : graph.distances(trip.targets);
  std::vector<std::pair<float, int>> keys;
  for (const int place : cut) {
    const int edge = original(place);
    const double x = point_.x(edge);
    const double price = x > 0.0 ? 0.0 : point_.reluctance(edge) / task_.costs[edge];
    const int far = hops[graph.tail(place)] + hops[graph.head(place)];
    keys.emplace_back(x > 0.0 ? -x : graph.nodes() * 2.0 - far + kHopsPerCost * price, place);
  }
  std::sort(keys.begin(), keys.end());
  Edges order;
  for (const auto &[key, place] : keys)
    order.push_back(place);
  return order;
}

PricedRow NearbyCuts::make_row(Edges cut, double rhs) const {
  PricedRow row;
  row.rhs = rhs;
  std::sort(cut.begin(), cut.end());
  for (const int number : cut) {
    const int edge = original_[number];
    const bool stands_for_all = family_->budget && hazards_.of_edge_alone(number) < 0;
    const double weight = stands_for_all ? rhs : factor(edge);
    if (!point_.is_free(edge)) {
      row.rhs -= weight;
    } else if (weight > 0.0) {
      row.edges.push_back(edge);
      row.factors.push_back(weight);
    }
  }
  for (float &weight : row.factors) // one edge can do no more than meet it
    weight = std::min<float>(weight, std::ceil(row.rhs));
  return row;
}

} // namespace ndpvc::tree
