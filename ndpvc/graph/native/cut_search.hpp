// Branch and bound for a light length-bounded cut.
//
// Every cut holds an edge of each short path, so the search branches on the edges of one. A
// packing of short paths within the weights bounds a branch from below, and an edge with so much
// weight left over that it would close the gap cannot be in a light cut.
#pragma once

#include <cstdint>
#include <vector>

#include "deadline.hpp"
#include "max_flow.hpp"
#include "support.hpp"

namespace ndpvc {

struct CutSearchLimits {
  std::int64_t nodes;  // before giving up
  std::int64_t polish; // spent on a lighter cut once there is one
};

class CutSearch {
public:
  // Looks for a cut that weighs less than `below`.
  CutAnswer run(const Corridor &corridor, double below, CutSearchLimits limits, Watch &watch);

private:
  enum class State : char { kFree, kCut, kKept };

  double pack_paths(double spent);
  void try_plain_cut();
  void branch(double spent, Watch &watch);
  Edges branching_edges();
  void record(Edges cut, double weight);

  const Corridor *corridor_ = nullptr;
  double below_ = 0.0;
  CutSearchLimits left_{};
  CutAnswer answer_;
  std::vector<State> state_;
  std::vector<double> unused_;
  Edges path_;
  PathFinder finder_;
  MaxFlow flow_;
};

} // namespace ndpvc
