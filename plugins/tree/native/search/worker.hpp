// One thread of the search. It takes an open node and dives from it: cut, fix, split, go on.
#pragma once

#include "../cuts/cutter.hpp"
#include "reach.hpp"

namespace ndpvc::tree {

class Worker {
public:
  Worker(const Task &task, const std::vector<double> &nudged_costs, Board &board, int number);

  // Solves one open node, and dives `onward` from it. False once there is none.
  bool work(bool onward);
  void learn_from(const Worker &other);
  Tallies tallies() const;

private:
  // kUnsolved: the LP's point is of no use, though its bound holds. kBlurred: the same,
  // only because the costs have more digits than the LP can resolve.
  enum class Outcome { kClosed, kSolved, kUnsolved, kBlurred, kExpired };

  bool load(Node &node);
  void dive(Decision decision, double parent_objective, bool onward);
  bool is_far_ahead();
  bool gives_up();
  std::optional<Split> split(Outcome outcome);
  std::optional<Split> split_by_host();
  void shelve(const Decision &decision);
  Outcome cut_and_bound();
  bool tails_off() const;
  Outcome solve_lp();
  void fix_by_reduced_costs();
  void propagate();
  void report(bool node_done);
  double effort() const;

  const Settings &settings_;
  const std::vector<double> &costs_;
  Board &board_;
  const int number_;
  Watch watch_;
  Tallies tallies_;
  Lp lp_;
  Cutter cutter_;
  Reach reach_;
  Branching branching_;

  Fixes everywhere_;
  int version_ = -1;
  std::vector<Node> stack_;
  double next_report_ = 0.0;
  std::int64_t deep_nodes_ = 0;

  Site site_;
  double bound_ = 0.0;  // the best for this node
  double proved_ = 0.0; // by the last LP, to which the reduced costs belong
  std::vector<double> objectives_;
};

} // namespace ndpvc::tree
