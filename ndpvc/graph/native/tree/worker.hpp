// One thread of the search. It takes an open node and dives from it: cut, fix, split, go on.
#pragma once

#include "board.hpp"
#include "path_cuts.hpp"
#include "pool.hpp"
#include "reach.hpp"
#include "zero_half.hpp"

namespace ndpvc::tree {

class Worker {
public:
  Worker(const Task &task, const std::vector<double> &nudged_costs, Board &board, int number);

  // Solves one open node, and dives on from it if asked to. False once there is none.
  bool work(bool onward);
  void learn_from(const Worker &other);
  Tallies tallies() const;

private:
  enum class Outcome { kClosed, kFractional, kUnsolved, kExpired };

  bool load(Node &node);
  void dive(Decision decision, double parent_objective, bool onward);
  Outcome cut_and_bound();
  Outcome solve_lp();
  void fix_by_reduced_costs();
  void propagate();
  bool separate(int round, bool integral);
  bool tails_off(int round);
  void admit(std::size_t first);
  std::optional<Split> split(Outcome outcome);
  void shelve(const Decision &decision);
  void report(bool node_done);
  double effort() const;

  const Task &task_;
  const Settings &settings_;
  Board &board_;
  const int number_;
  Watch watch_;
  Tallies tallies_;
  Lp lp_;
  Pool pool_;
  PathCuts path_cuts_;
  ZeroHalf zero_half_;
  Reach reach_;
  Branching branching_;

  Fixes everywhere_;
  int version_ = -1;
  std::vector<Node> stack_;
  double next_report_ = 0.0;

  // The node at hand.
  Fixes fixes_;
  int depth_ = 0;
  double bound_ = 0.0, proved_ = 0.0;
  Point x_;
  std::vector<double> reduced_costs_, objectives_;
  std::vector<RowRef> cuts_;
};

} // namespace ndpvc::tree
