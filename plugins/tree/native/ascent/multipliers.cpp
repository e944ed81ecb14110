#include "multipliers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ndpvc::tree {
namespace {
// A reduced cost of the edge's own, plus this share of a typical one, moves x by the stride.
constexpr double kStride = 4.0, kTypicalShare = 0.3;
// Far above the rounding errors of the sums, as a share of their terms.
constexpr double kSumMargin = 1e-11;
} // namespace

Multipliers::Multipliers(const Task &task, double typical)
    : task_(task), value_(task.costs.size()), stride_(task.costs.size(), 0.0f),
      centre_(task.costs.size(), 0.0) {
  for (std::size_t edge = 0; edge < centre_.size(); ++edge) {
    if (task.fixes[edge] == Fix::kFree && task.costs[edge] > 0.0)
      stride_[edge] = kStride / (task.costs[edge] + kTypicalShare * typical);
    else
      centre_[edge] = task.fixes[edge] != Fix::kOut;
  }
  recount({});
}

void Multipliers::step(PricedRow &row, Kinks &kinks) {
  double missing = row.rhs;
  for (std::size_t term = 0; term < row.edges.size(); ++term)
    missing -= row.factors[term] * x(row.edges[term]);
  if (std::abs(missing) > 1e-7 && (missing > 0.0 || row.multiplier > 0.0)) {
    const double change = missing > 0.0 ? distance(row, 1.0, missing, kInfinity, kinks)
                                        : -distance(row, -1.0, -missing, row.multiplier, kinks);
    row.multiplier += change;
    for (std::size_t term = 0; term < row.edges.size(); ++term) {
      const int edge = row.edges[term];
      set(edge, unclipped(edge) + change * row.factors[term] * stride_[edge]);
    }
  }
  row.idle = row.multiplier > 0.0 ? 0 : row.idle + 1;
}

// How far the multiplier has to move for the row's sum to change by `missing`. That sum is
// piecewise linear, with a kink wherever an edge leaves or reaches 0 or 1.
double Multipliers::distance(const Row &row, double sign, double missing, double most,
                             Kinks &kinks) const {
  const auto position = [&](int edge) { return sign > 0 ? unclipped(edge) : 1 - unclipped(edge); };
  double slope = 0.0;
  for (std::size_t term = 0; term < row.edges.size(); ++term)
    if (const double at = position(row.edges[term]); at >= 0.0 && at < 1.0)
      slope += row.factors[term] * row.factors[term] * stride_[row.edges[term]];
  // Stopping short does no harm, so kinks beyond the first guess are left out.
  if (slope > 0.0)
    most = std::min(most, missing / slope);
  kinks.clear();
  for (std::size_t term = 0; term < row.edges.size(); ++term) {
    const double at = position(row.edges[term]), factor = row.factors[term];
    const double speed = factor * stride_[row.edges[term]];
    if (at < 0.0 && -at < most * speed)
      kinks.emplace_back(-at / speed, factor * speed);
    if (at < 1.0 && 1.0 - at < most * speed)
      kinks.emplace_back((1.0 - at) / speed, -factor * speed);
  }
  std::sort(kinks.begin(), kinks.end());
  double reached = 0.0;
  for (const auto &[place, bend] : kinks) {
    const double gained = slope * (place - reached);
    if (gained >= missing)
      return reached + missing / slope;
    if ((missing -= gained) < 1e-9)
      return place;
    reached = place;
    slope += bend;
  }
  if (most == kInfinity)
    return reached;
  return slope * (most - reached) > missing ? reached + missing / slope : most;
}

void Multipliers::move_centres() {
  for (int edge = 0; edge < static_cast<int>(centre_.size()); ++edge) {
    const double centre = x(edge);
    set(edge, unclipped(edge) + centre - centre_[edge]);
    centre_[edge] = centre;
  }
}

double Multipliers::recount(const std::vector<std::vector<PricedRow>> &rows) {
  reduced_ = task_.costs;
  long double bound = 0.0, size = 0.0;
  for (const std::vector<PricedRow> &of_family : rows) {
    for (const PricedRow &row : of_family) {
      if (row.multiplier <= 0.0)
        continue;
      bound += row.multiplier * row.rhs;
      size += row.multiplier * row.rhs * (1 + row.edges.size());
      for (std::size_t term = 0; term < row.edges.size(); ++term)
        reduced_[row.edges[term]] -= row.multiplier * row.factors[term];
    }
  }
  for (int edge = 0; edge < static_cast<int>(reduced_.size()); ++edge) {
    if (is_free(edge))
      bound += std::min(reduced_[edge], 0.0);
    else if (task_.fixes[edge] == Fix::kIn)
      bound += task_.costs[edge];
    if (!is_free(edge))
      reduced_[edge] = 0.0;
    set(edge, centre_[edge] - stride_[edge] * reduced_[edge]);
  }
  return static_cast<double>(bound - kSumMargin * size);
}

} // namespace ndpvc::tree
