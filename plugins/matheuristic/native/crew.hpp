// Walkers that improve one design together, each in windows of its own.
#pragma once

#include <ndpvc/threads.hpp>

#include "walker.hpp"

namespace ndpvc::matheuristic {

class Crew {
public:
  Crew(Problem problem, int threads, std::uint32_t seed)
      : problem_(std::move(problem)), seed_(seed), random_(seed), leader_(problem_, seed),
        helpers_(threads - 1) {}

  int edges() const { return problem_.graph.edges(); }
  Walker &leader() { return leader_; }
  // That of the first thread. The others work meanwhile.
  std::int64_t work() const { return leader_.work() + work_; }
  int passes() const { return passes_; }

  void set_guide(const double *x) { problem_.guide.assign(x, x + edges()); }

  // One walk whose window is the whole design.
  void walk(const WalkPlan &plan) {
    Edges bought;
    for (int edge = 0; edge < edges(); ++edge)
      if (leader_.has_bought(edge))
        bought.push_back(edge);
    leader_.walk(bought, plan, true);
  }

  // Walks in the next windows of a pass over the design, until each thread has done so much `work`.
  void sweep(int window, double work, const WalkPlan &plan) {
    if (std::all_of(runs_.begin(), runs_.end(), [](const Nodes &run) { return run.empty(); }))
      begin_pass(window);
    const std::vector<char> before = leader_.design().chosen();
    on_threads(runs_.size(), [&](int number) {
      if (number && !helpers_[number - 1]) {
        helpers_[number - 1] = std::make_unique<Walker>(problem_, seed_ + number);
        helpers_[number - 1]->build(before);
      }
      Walker &walker = number ? *helpers_[number - 1] : leader_;
      const double end = walker.work() + work;
      walker.follow(before);
      for (Nodes &run = runs_[number]; !run.empty();) {
        walker.walk(walker.nearest(run.back(), window), plan, false);
        run.pop_back();
        if (walker.work() >= end)
          break;
      }
    });
    for (std::size_t number = 1; number < runs_.size(); ++number)
      merge(*helpers_[number - 1], before);
    leader_.settle();
    work_ += edges() / 4;
  }

private:
  // Two walks may each have dropped what the other relies on. If the repair costs more than the
  // helper gained, its work is lost.
  void merge(const Walker &helper, const std::vector<char> &before) {
    const std::vector<char> own = leader_.design().chosen();
    const double cost = leader_.cost();
    std::vector<char> merged = own;
    for (int edge = 0; edge < edges(); ++edge)
      if (helper.design().has(edge) != static_cast<bool>(before[edge]))
        merged[edge] = !before[edge];
    leader_.follow(merged);
    if (leader_.cost() > cost || !leader_.is_allowed())
      leader_.follow(own);
  }

  // Covers the design with windows, outwards from a random node. Each thread gets a run of them,
  // so that it works far from the others.
  void begin_pass(int window) {
    const Graph &graph = problem_.graph;
    const int start = random_() % graph.nodes();
    const Labels hops = label_by_hops(graph, {start}, kFar, [](int) { return true; });
    std::vector<std::pair<int, int>> order;
    for (int edge = 0; edge < edges(); ++edge)
      if (leader_.has_bought(edge))
        order.emplace_back(hops[graph.tail(edge)], edge);
    std::sort(order.begin(), order.end());
    std::vector<char> covered(edges(), false);
    Nodes centres;
    for (const auto &[far, edge] : order) {
      if (covered[edge])
        continue;
      centres.push_back(graph.tail(edge));
      for (const int near : leader_.nearest(centres.back(), window))
        covered[near] = true;
    }
    runs_.assign(std::clamp<std::size_t>(centres.size() / 2, 1, helpers_.size() + 1), {});
    for (std::size_t at = 0; at < centres.size(); ++at)
      runs_[at * runs_.size() / centres.size()].push_back(centres[at]);
    ++passes_;
    work_ += 2 * edges();
  }

  Problem problem_;
  const std::uint32_t seed_;
  std::mt19937 random_;
  Walker leader_;
  std::vector<std::unique_ptr<Walker>> helpers_; // each is made when it is first needed
  std::vector<Nodes> runs_;                      // per thread, the centres that it has yet to visit
  int passes_ = 0;
  std::int64_t work_ = 0;
};

} // namespace ndpvc::matheuristic
