// Separates one family at a time, on an excerpt of the graph that holds only its useful edges.
#pragma once

#include <functional>
#include <optional>

#include <ndpvc/excerpt.hpp>
#include <ndpvc/failure_cuts.hpp>

#include "moats.hpp"

namespace ndpvc::tree {

class NearbyCuts {
public:
  NearbyCuts(const Task &task, const Hazards &hazards, const Multipliers &point);

  std::int64_t work() const { return work_ + search_.work() + moats_.work; }
  // Hands violated cuts, without the edges that are not free, to `take`, which moves the point.
  // Returns their number.
  using Take = std::function<void(PricedRow)>;
  int separate(const Family &family, const Take &take, Watch &watch);

private:
  struct Found {
    Edges edges, failed; // in the numbers of `region_`
    double rhs;
  };

  int original(int edge) const { return original_[edges_[edge]]; }
  double factor(int edge) const { return task_.factors[family_->factors][edge]; }
  int dig_moats(const Take &take);
  std::optional<PricedRow> find_cut(double tolerance, Watch &watch);
  std::optional<Found> search(double tolerance, Watch &watch);
  std::optional<Found> search_after_failures(double tolerance, Watch &watch);
  Edges ranked(const Edges &cut);
  PricedRow make_row(Edges cut, double rhs) const;

  const Task &task_;
  const Hazards &hazards_; // of the usable edges
  const Multipliers &point_;
  Graph usable_;
  Edges original_;
  const Family *family_ = nullptr;
  Edges edges_; // the family's useful ones, in the numbers of `usable_`
  Excerpt region_, support_;
  bool has_region_ = false, from_source_ = false;
  CutSearchLimits limits_{};
  CutSearch search_;
  Moats moats_;
  std::int64_t work_ = 0;
};

// The graph without the edges that are out, and the `original` number of each that is left.
Graph usable_graph(const Task &task, Edges &original);

} // namespace ndpvc::tree
