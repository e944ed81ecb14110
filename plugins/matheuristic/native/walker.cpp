#include "walker.hpp"

#include <algorithm>
#include <cmath>

namespace ndpvc::matheuristic {
namespace {

constexpr double kInsistence = 20.0;
// The chances that a step takes whole chains, begins at an edge that breaks a row, or tries a hub.
constexpr double kWholeChain = 0.8, kBlame = 0.8, kHub = 0.3;
// The most that a price is raised, as a multiple of itself: at random, and for being ruined.
constexpr double kNoise = 1.5, kSurtax = 4.0;
// A step draws so many prices anew. Tests of the demands out of focus get this share of the work.
constexpr std::size_t kDrawn = 300;
constexpr double kSettlingShare = 0.3;

} // namespace

Walker::Walker(const Problem &problem, std::uint32_t seed)
    : problem_(problem), graph_(problem.graph), requirement_(problem.requirement(graph_)),
      builder_(*requirement_, problem.kept, problem.deadline), penalties_(problem.penalties),
      random_(seed), guided_(problem.costs), priority_(problem.costs), seen_(graph_.nodes(), 0) {
  for (PriceList &list : lists_) {
    list.prices.resize(graph_.edges());
    draw_prices(list, graph_.edges());
  }
}

// The cost with some noise, less a part of what the guide buys.
void Walker::draw_prices(PriceList &list, std::size_t count) {
  const double noise = kNoise * uniform(), pull = uniform();
  count = std::min(count, list.prices.size());
  for (std::size_t drawn = 0; drawn < count; ++drawn) {
    const std::size_t edge = list.next;
    list.next = edge + 1 < list.prices.size() ? edge + 1 : 0;
    list.prices[edge] =
        problem_.costs[edge] * (1.0 + noise * uniform()) * (1.0 - pull * problem_.guide[edge]);
  }
  work_ += count;
}

void Walker::build(const std::vector<char> &start) {
  for (int edge = 0; edge < graph_.edges(); ++edge)
    guided_[edge] = problem_.costs[edge] * (1.02 - problem_.guide[edge]);
  builder_.reset(start);
  builder_.complete(guided_.data(), random_());
  do
    builder_.prune(guided_.data());
  while (builder_.complete(guided_.data(), random_()));
  builder_.save();
  cost_ = 0.0;
  for (int edge = 0; edge < graph_.edges(); ++edge)
    cost_ += has_bought(edge) ? problem_.costs[edge] : 0.0;
  work_ += graph_.edges();
}

void Walker::follow(const std::vector<char> &chosen) {
  Edges differing;
  for (int edge = 0; edge < graph_.edges(); ++edge)
    if (design().has(edge) != (chosen[edge] || problem_.kept[edge]))
      differing.push_back(edge);
  flip(differing);
}

// An edge that is listed twice ends as it was.
void Walker::flip(const Edges &edges) {
  for (const int edge : edges) {
    if (design().has(edge))
      builder_.remove(edge);
    else
      builder_.add(edge);
  }
  builder_.repair(problem_.costs.data(), random_());
  cost_ += cost_of_changes();
  builder_.save();
}

void Walker::settle() {
  complete();
  cost_ += cost_of_changes();
  builder_.save();
}

void Walker::complete() {
  const std::int64_t before = work();
  while (builder_.complete(guided_.data(), random_()))
    prune_near_changes();
  settling_ += work() - before;
}

Edges Walker::nearest(int node, std::size_t most, bool along) {
  Edges edges;
  Nodes queue{node};
  seen_[node] = stamp_ += 2; // and one more once its edges are taken
  for (std::size_t next = 0; next < queue.size() && edges.size() < most; ++next) {
    node = queue[next];
    ++seen_[node];
    for (const Arc arc : design().arcs(node))
      if (seen_[arc.head] <= stamp_ && has_bought(arc.edge) && edges.size() < most)
        edges.push_back(arc.edge);
    const std::size_t first = queue.size();
    for (const Arc arc : along ? design().arcs(node) : graph_.arcs(node)) {
      if (seen_[arc.head] < stamp_) {
        seen_[arc.head] = stamp_;
        queue.push_back(arc.head);
        std::swap(queue.back(), queue[first + random_() % (queue.size() - first)]);
      }
    }
  }
  work_ += 4 * queue.size();
  return edges;
}

// A bought edge of the window, or -1. Mostly one that is to blame, while a row is broken.
int Walker::choose_start() {
  if (!is_allowed() && uniform() < kBlame) {
    const std::vector<double> charges = penalties_.surcharges(design());
    Edges blamed;
    for (int edge = 0; edge < graph_.edges(); ++edge)
      if (has_bought(edge) && charges[edge] > 0.0)
        blamed.push_back(edge);
    if (!blamed.empty())
      return blamed[random_() % blamed.size()];
  }
  while (!window_.empty()) {
    int &edge = window_[random_() % window_.size()];
    if (has_bought(edge))
      return edge;
    edge = window_.back();
    window_.pop_back();
  }
  return -1;
}

// Some chains of edges: scattered ones, or those nearest to one of them.
Edges Walker::choose_ruin(int most) {
  const int start = choose_start(), kind = steps_ % 3;
  if (start < 0)
    return {};
  int count = 1 + static_cast<int>(most * std::pow(uniform(), 2));
  const int centre = random_() % 2 ? graph_.tail(start) : graph_.head(start);
  Edges near = nearest(centre, kind ? 3 * most : 5 * most, kind == 1), ruined;
  for (std::size_t size = 2; kind == 0 && size <= near.size(); ++size)
    std::swap(near[size - 1], near[random_() % size]);
  near.insert(near.begin(), start);
  const bool whole = uniform() < kWholeChain;
  for (auto next = near.begin(); next != near.end() && count > 0; ++next) {
    if (std::find(ruined.begin(), ruined.end(), *next) != ruined.end())
      continue;
    for (const int edge : whole ? builder_.chain(*next) : Edges{*next})
      ruined.push_back(edge);
    --count;
  }
  return ruined;
}

// The ruined edges are dearer for once. Now and then, those at a node close by are cheaper.
void Walker::recreate(const Edges &ruined) {
  PriceList &list = lists_[random_() % kPriceLists];
  draw_prices(list, kDrawn);
  std::vector<double> &prices = list.prices;
  std::vector<std::pair<int, double>> usual;
  const auto reprice = [&](int edge, double price) {
    usual.emplace_back(edge, std::exchange(prices[edge], price));
  };
  const double surtax = 1.0 + kSurtax * uniform();
  for (const int edge : ruined) {
    reprice(edge, prices[edge] * surtax);
    builder_.remove(edge);
  }
  if (uniform() < kHub) {
    const int edge = ruined[random_() % ruined.size()];
    const auto &arcs = graph_.arcs(random_() % 2 ? graph_.tail(edge) : graph_.head(edge));
    const double rebate = 0.7 * uniform();
    for (const Arc arc : graph_.arcs(arcs[random_() % arcs.size()].head))
      reprice(arc.edge, prices[arc.edge] * rebate);
  }
  if (!penalties_.empty()) {
    surcharges_ = penalties_.surcharges(design());
    for (int edge = 0; edge < graph_.edges(); ++edge)
      if (surcharges_[edge] > 0.0)
        reprice(edge, prices[edge] + surcharges_[edge]);
    work_ += 6 * graph_.edges();
  }
  builder_.repair(prices.data(), random_());
  for (auto entry = usual.rbegin(); entry != usual.rend(); ++entry)
    prices[entry->first] = entry->second;
}

void Walker::prune_near_changes() {
  const Edges candidates = builder_.near_changes();
  for (const int edge : candidates)
    priority_[edge] =
        problem_.costs[edge] * (1.0 + uniform()) + (surcharges_.empty() ? 0.0 : surcharges_[edge]);
  builder_.prune(priority_.data(), candidates);
}

double Walker::cost_of_changes() const {
  double change = 0.0;
  for (const int edge : design().changes())
    change += design().has(edge) ? problem_.costs[edge] : -problem_.costs[edge];
  return change;
}

void Walker::accept() {
  for (const int edge : design().changes()) {
    since_best_.push_back(edge);
    if (design().has(edge) && std::find(window_.begin(), window_.end(), edge) == window_.end())
      window_.push_back(edge);
  }
  builder_.save();
}

void Walker::walk(const Edges &window, const WalkPlan &plan, bool is_all) {
  window_ = window;
  since_best_.clear();
  double scale = 0.0;
  for (const int edge : window)
    scale += problem_.costs[edge];
  const double rounding = 1e-12 * scale;
  // Costs count from the start of the walk, where those outside it cannot drown them.
  double now = 0.0, best = is_allowed() ? 0.0 : kInfinity;
  const std::int64_t began = work();
  for (std::int64_t step = 0;; ++step, ++steps_) {
    const double progress = std::max(step / plan.steps, (work() - began) / plan.work);
    if (!(progress < (plan.insist && best == kInfinity ? kInsistence : 1.0)))
      break;
    const Edges ruined = choose_ruin(plan.ruin);
    if (ruined.empty() || (scale == 0.0 && best < kInfinity))
      break;
    work_ += 200;
    penalties_.learn(design());
    const double fine_before = penalties_.of(design());
    recreate(ruined);
    if (!design().changes().empty())
      prune_near_changes();
    if (now + cost_of_changes() < best - rounding && is_allowed() &&
        (is_all || settling_ < kSettlingShare * work()))
      complete();
    const double change = cost_of_changes(), fine = penalties_.of(design());
    const double heat = plan.temperature * std::max(1.0 - progress, 0.0) * (scale + fine_before);
    if (change + fine - fine_before > -heat * std::log(uniform())) {
      builder_.restore();
      continue;
    }
    accept();
    now += change;
    cost_ += change;
    if (now < best - rounding && fine == 0.0) {
      best = now;
      since_best_.clear();
    }
  }
  if (best < kInfinity)
    flip(since_best_);
  else
    settle();
}

} // namespace ndpvc::matheuristic
