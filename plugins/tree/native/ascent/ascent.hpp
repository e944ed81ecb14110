// A bound from the cuts without an LP: sweeps over their multipliers, and searches for more cuts.
#pragma once

#include <memory>

#include "nearby_cuts.hpp"

namespace ndpvc::tree {

class Ascent {
public:
  // The task needs only its costs, fixes, families, factors and failures.
  Ascent(std::unique_ptr<const Graph> graph, Task task, double typical, int threads);

  // Goes on for about so many seconds, estimated from counts. Returns the bound that it has then.
  double advance(double effort, const Deadline &deadline);
  double effort() const;
  // How often it has looked at all families.
  double passes() const {
    return static_cast<double>(looks_) / std::max<std::size_t>(order_.size(), 1);
  }
  const Multipliers &point() const { return point_; }
  int edges() const { return graph_->edges(); }
  const std::vector<std::vector<PricedRow>> &rows() const { return rows_; } // by family

private:
  struct Patience {
    int turns = 0, left = 0; // for which a family is passed over, after it has had no cut
  };

  std::int64_t sweep();
  void separate(std::int64_t work, const Deadline &deadline);
  bool separate(int family, NearbyCuts &cuts, Watch &watch);

  const std::unique_ptr<const Graph> graph_;
  const Task task_;
  const int threads_;
  const Hazards hazards_;
  Multipliers point_;
  std::vector<std::unique_ptr<NearbyCuts>> cutters_; // one for each thread
  std::vector<std::vector<PricedRow>> rows_;
  std::vector<int> order_; // of the families, with neighbours together
  std::vector<Patience> patience_;
  std::vector<std::size_t> next_; // per thread, how many families it has looked at
  std::atomic<bool> no_design_{false};
  std::int64_t work_ = 0, looks_ = 0;
};

} // namespace ndpvc::tree
