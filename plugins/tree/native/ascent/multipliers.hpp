// Multipliers for the cuts, raised and lowered one at a time, and the point that they stand for.
//
// This is the method of multipliers, with its inner problem solved by coordinate ascent. An edge
// has the value x = centre - stride * reduced cost, cut off at 0 and 1. A step moves one multiplier
// until its cut is just met, and after a sweep each centre moves to x.
//
// None of it has to converge, or be free of races: `recount` proves a bound from any multipliers.
#pragma once

#include <algorithm>
#include <atomic>

#include "../search/task.hpp"

namespace ndpvc::tree {

// Its edges are all free, and its factors positive and at most `rhs`.
struct PricedRow : Row {
  double multiplier = 0.0;
  int idle = 0; // sweeps since it last had a multiplier
};

class Multipliers {
public:
  using Kinks = std::vector<std::pair<double, double>>; // a thread's scratch memory

  // `typical` is the cost of an edge that designs buy.
  Multipliers(const Task &task, double typical);

  // An edge that costs nothing is as good as fixed.
  bool is_free(int edge) const { return stride_[edge] > 0.0f; }
  double x(int edge) const { return std::clamp(unclipped(edge), 0.0, 1.0); }
  // It grows with the reduced cost.
  double reluctance(int edge) const { return -unclipped(edge) / stride_[edge]; }

  void step(PricedRow &row, Kinks &kinks);
  void move_centres();

  // A bound for every design, to which `reduced_costs` then belong.
  double recount(const std::vector<std::vector<PricedRow>> &rows);
  const std::vector<double> &reduced_costs() const { return reduced_; }

private:
  double unclipped(int edge) const { return value_[edge].load(std::memory_order_relaxed); }
  void set(int edge, double value) { value_[edge].store(value, std::memory_order_relaxed); }
  double distance(const Row &row, double sign, double missing, double most, Kinks &kinks) const;

  const Task &task_;
  std::vector<std::atomic<double>> value_;
  std::vector<float> stride_;
  std::vector<double> centre_, reduced_;
};

} // namespace ndpvc::tree
