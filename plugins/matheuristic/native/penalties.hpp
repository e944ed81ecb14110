// The constraints' rows as penalties, so that a walk can cross designs that break them.
#pragma once

#include <algorithm>
#include <vector>

#include <ndpvc/subgraph.hpp>

namespace ndpvc::matheuristic {

// A row's shortfall counts in edges: its largest factor is 1. Its weight is a cost.
class Penalties {
public:
  struct Row {
    Edges edges;
    std::vector<double> factors;
    double rhs;
  };

  Penalties(std::vector<Row> rows, double lightest)
      : rows_(std::move(rows)), lightest_(lightest), weights_(rows_.size(), lightest) {}

  bool empty() const { return rows_.empty(); }

  // 0 exactly if the design meets every row.
  double of(const Subgraph &design) const {
    double total = 0.0;
    for (std::size_t row = 0; row < rows_.size(); ++row)
      total += weights_[row] * std::max(shortfall(rows_[row], design) - kRounding, 0.0);
    return total;
  }

  // A row that stays broken gets dearer, until mending it pays. Until a design has met them all,
  // the others get dearer too: else one breach is only traded for the next.
  void learn(const Subgraph &design) {
    met_ |= of(design) == 0.0;
    floor_ = met_ ? 1.0 : std::min(floor_ * kPressure, kHighestFloor);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const double change = shortfall(rows_[row], design) > kRounding ? kGrowth : kDecay;
      weights_[row] = std::clamp(weights_[row] * change, floor_ * lightest_, kHeaviest * lightest_);
    }
  }

  // The penalty that each edge adds, if it alone is added to the design or kept in it.
  std::vector<double> surcharges(const Subgraph &design) const {
    std::vector<double> charges(design.chosen().size(), 0.0);
    for (std::size_t number = 0; number < rows_.size(); ++number) {
      const Row &row = rows_[number];
      const double missing = shortfall(row, design);
      for (std::size_t term = 0; term < row.edges.size(); ++term) {
        const bool has = design.has(row.edges[term]);
        const double factor = row.factors[term], without = missing + factor * has;
        const auto each_of = [&](int edges) {
          return (std::max(without - edges * factor, 0.0) - std::max(without, 0.0)) / edges;
        };
        // A new path brings two edges to each node that it passes through.
        const double added = std::max(each_of(1), met_ || has ? 0.0 : each_of(2));
        charges[row.edges[term]] += weights_[number] * added;
      }
    }
    return charges;
  }

private:
  static constexpr double kGrowth = 1.15, kDecay = 0.99, kHeaviest = 1e6, kRounding = 1e-9;
  static constexpr double kPressure = 1.05, kHighestFloor = 50.0;

  static double shortfall(const Row &row, const Subgraph &design) {
    double missing = row.rhs;
    for (std::size_t term = 0; term < row.edges.size(); ++term)
      missing -= row.factors[term] * design.has(row.edges[term]);
    return missing;
  }

  std::vector<Row> rows_;
  double lightest_, floor_ = 1.0;
  std::vector<double> weights_;
  bool met_ = false;
};

} // namespace ndpvc::matheuristic
