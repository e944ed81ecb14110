// Searches for k short paths, no two of which are hit by one failure.
//
// The problem is NP-hard, but shortest paths one after the other nearly always do, and a
// minimum-cost flow settles most of the rest either way. Only then are first paths enumerated.
// If that takes long, tolls on the edges often prove that it is in vain.
#pragma once

#include <vector>

#include "excerpt.hpp"
#include "requirement.hpp"

namespace ndpvc {

// The trip has one target and no limit on the length. One of the paths has at most `first_hops`.
struct DisjointDemand {
  Trip trip;
  int first_hops, paths;
};

class DisjointPaths : public Requirement {
public:
  // Each edge that is not reliable must be among the failures by itself.
  DisjointPaths(const Graph &graph, std::vector<DisjointDemand> demands,
                std::vector<Failure> failures);

  int demands() const override { return static_cast<int>(demands_.size()); }
  const Trip &trip(int demand) const override { return demands_[demand].trip; }
  bool serve(int demand, Subgraph &design, const double *prices, Edges &relied_on,
             Watch &watch) override;

private:
  struct Call {
    const DisjointDemand &demand;
    const Subgraph &design;
    Edges &chosen;
    Watch &watch;
    Course first, other;

    // That of the next path, when so many are still to find.
    const Course &course(int wanted) const { return wanted == demand.paths ? first : other; }
  };
  struct Walk {
    int wanted; // paths still to find, this one included
    Labels to_target;
    std::vector<char> visited;
    Edges edges;
  };
  struct Mark {
    std::size_t chosen, claimed;
  };

  bool is_free(int edge) const { return !hazards_.is_down(edge) && !ruled_out_[edge]; }
  bool is_reliable(int edge) const { return hazards_.of_edge_alone(edge) < 0; }
  bool find_path(const Call &call, const Course &course);
  template <class FindPath> bool one_by_one(const Call &call, FindPath find);
  bool search_among(const Call &call, const double *prices);
  bool search(const Call &call, int wanted);
  bool take_all(const Call &call, std::vector<Edges> paths);
  bool hangs_on_a_group(const Call &call);
  bool walk_on(const Call &call, Walk &walk, int node);
  bool leaves_a_path(const Call &call, const Edges &begun);
  bool tolls_refute(const Call &call);
  bool take(const Call &call, const Edges &path);
  Mark mark(const Call &call) const { return {call.chosen.size(), claimed_.size()}; }
  void give_back(const Call &call, Mark mark);

  std::vector<DisjointDemand> demands_;
  Hazards hazards_; // those of the chosen paths count as failed
  std::vector<int> claimed_;
  std::vector<char> is_claimed_, ruled_out_;
  const bool nodes_fail_, groups_fail_;
  Excerpt excerpt_;
  Edges path_;
  std::int64_t steps_ = 0; // of the enumeration for one demand
  bool refuted_ = false;
};

} // namespace ndpvc
