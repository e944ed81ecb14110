// Ruin and recreate under simulated annealing, on one thread.
//
// A walk keeps to a window: the bought edges nearest to a centre. A step costs only as much as the
// demands that it touches, so a walk takes the same time in a network of any size.
#pragma once

#include <array>
#include <random>

#include <ndpvc/builder.hpp>
#include <ndpvc/python/network.hpp>

#include "penalties.hpp"

namespace ndpvc::matheuristic {

struct Problem {
  Graph graph;
  python::RequirementMaker requirement;
  std::vector<double> costs;
  std::vector<char> kept; // in every design
  Penalties penalties;
  Deadline deadline;
  std::vector<double> guide; // an LP point, or zeros
};

struct WalkPlan {
  int ruin;
  double steps, work; // it ends after either
  double temperature; // relative to the cost of the window
  bool insist;        // go on for longer, while no design has met the constraints
};

class Walker {
public:
  Walker(const Problem &problem, std::uint32_t seed);

  const Subgraph &design() const { return builder_.design(); }
  bool has_bought(int edge) const { return builder_.has_bought(edge); }
  // Above that of the kept edges.
  double cost() const { return cost_; }
  bool is_allowed() const { return penalties_.of(design()) == 0.0; }
  std::int64_t work() const { return builder_.work() + work_; }

  // Makes the edges a design for all demands, at prices that follow the guide.
  void build(const std::vector<char> &start);
  // Takes over these edges, and repairs what they lack for the demands in focus.
  void follow(const std::vector<char> &chosen);
  // Makes the design right for the demands out of focus too, and prunes near the changes.
  void settle();
  // At most so many bought edges, the nearest first. With `along`, by hops in the design.
  Edges nearest(int node, std::size_t most, bool along = false);
  // Ends at the best design on its way, if the constraints have allowed any. Unless the window
  // `is_all` of the design, that has yet to be settled.
  void walk(const Edges &window, const WalkPlan &plan, bool is_all);

private:
  static constexpr int kPriceLists = 4;

  struct PriceList {
    std::vector<double> prices;
    std::size_t next = 0; // to be drawn anew
  };

  double uniform() { return (random_() + 0.5) / 4294967296.0; }
  void draw_prices(PriceList &list, std::size_t count);
  void flip(const Edges &edges);
  int choose_start();
  Edges choose_ruin(int most);
  void recreate(const Edges &ruined);
  void prune_near_changes();
  void complete();
  double cost_of_changes() const;
  void accept();

  const Problem &problem_;
  Graph graph_; // it remembers distances, so each thread has its own
  std::unique_ptr<Requirement> requirement_;
  Builder builder_;
  Penalties penalties_;
  std::mt19937 random_;
  std::array<PriceList, kPriceLists> lists_;
  std::vector<double> guided_, priority_, surcharges_;
  double cost_ = 0.0;
  Edges window_, since_best_;
  std::vector<std::int64_t> seen_;
  std::int64_t stamp_ = 0, steps_ = 0, work_ = 0, settling_ = 0;
};

} // namespace ndpvc::matheuristic
