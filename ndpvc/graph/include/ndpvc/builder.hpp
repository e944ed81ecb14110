// A design under construction: take edges out, repair what broke, prune what is spare.
//
// It remembers which edges each demand relies on, so a change only revisits the demands it hits.
// Of many demands, few decide a design. Repair and prune heed only those in focus, and `complete`
// brings in each other one that turns out to matter.
#pragma once

#include <cstdint>
#include <vector>

#include "requirement.hpp"

namespace ndpvc {

class Builder {
public:
  // The `fixed` edges are in every design.
  Builder(Requirement &requirement, std::vector<char> fixed, Deadline deadline);

  const Requirement &requirement() const { return requirement_; }
  const Subgraph &design() const { return design_; }
  bool has_bought(int edge) const { return design_.has(edge) && !fixed_[edge]; }
  // A measure of effort, in the units of `Requirement::work`.
  std::int64_t work() const { return requirement_.work() + work_; }

  void reset(const std::vector<char> &chosen);
  void add(int edge) { design_.set(edge, true); }
  void remove(int edge);
  // Buys cheapest paths for the demands left unserved, in an order drawn from `seed`.
  void repair(const double *prices, std::uint64_t seed);
  // Drops each edge that no demand needs, highest priority first. The design must be repaired.
  void prune(const double *priority);
  void prune(const double *priority, Edges candidates);

  // Repairs the design for all demands. Whether any of them had to be brought into focus.
  bool complete(const double *prices, std::uint64_t seed);

  void save();
  void restore();
  // The bought edges that the changes since `save` are likely to have made spare.
  Edges near_changes();
  // The edge, and those that a path over it must take too: they meet where nothing else does.
  Edges chain(int edge) const;

private:
  struct Knowledge {
    Edges relies; // sorted
    bool unchecked = true;
  };

  bool relies_on(int demand, int edge) const;
  void remember(int demand);
  void doubt(int demand);
  bool serve(int demand, const double *prices);
  bool is_spare(int edge);

  Requirement &requirement_;
  std::vector<char> fixed_, is_terminal_;
  Watch watch_;
  Subgraph design_;
  std::vector<Knowledge> known_, saved_;
  std::vector<char> is_saved_;
  std::vector<int> revisited_; // the demands whose knowledge has changed since `save`
  std::vector<int> focus_, others_;
  std::vector<int> pending_; // those in focus that are unchecked
  // Each demand that has ever relied on an edge, the last one to need it first; and the reverse.
  std::vector<std::vector<int>> users_;
  std::vector<Edges> ever_;
  std::vector<std::int64_t> edge_stamp_, demand_stamp_;
  std::int64_t stamp_ = 0, work_ = 0;
  Edges relied_on_;
};

} // namespace ndpvc
