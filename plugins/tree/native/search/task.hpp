// What the tree search is given, and whom it reports to.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "../lp/row.hpp"
#include <ndpvc/hazards.hpp>

namespace ndpvc::tree {

// Every edge set that meets all short paths holds `rhs`, with the edges weighed by `factors`.
// With a `budget`, it holds an edge instead, after any failures that weigh no more.
struct Family {
  Trip trip;
  double rhs;
  int factors; // an index into Task::factors
  bool required;
  std::optional<double> budget;
  bool counted = false; // as in FailureCutSearch::Request
};

// With the `failed` edges, it meets all short paths of the family with this number, apart from
// those over edges that are out everywhere.
struct PathCut {
  int family;
  double rhs;
  Edges edges, failed;
};

struct Settings {
  double root_violation, tree_violation;
  std::int64_t depth, cuts_per_round, scan_cuts, scan_families;
  std::int64_t root_nodes, tree_nodes, polish_nodes;
  std::int64_t sets;       // of failures to try for a family at a fractional point
  std::int64_t host_depth; // the deepest node at which the host is asked for cuts
  bool host_strengthens, host_branches, host_reduces;
  double tailing_off; // the root ends once its bound gains a smaller fraction in so many rounds
  std::int64_t tailing_rounds;
  bool minimal_cuts, pool, zero_half, degree_branching, propagation;
  std::int64_t reliability;
  double dive;              // it ends once it has closed this share of a wide gap
  std::int64_t most_pivots; // in one attempt at an LP
  std::int64_t failed_lps;  // after so many, it gives up if they are a large share of the nodes
  std::int64_t linked;      // the edges from this one on stand for variables that are no links
  int threads;
  std::uint64_t seed;
};

// Terminals with a demand between each two, within these limits after any edge has failed.
struct Clique {
  Nodes terminals;
  int hops = 1, backup_hops = 1;
};

struct Task {
  const Graph &graph;
  std::vector<double> costs;
  bool whole_costs;
  Fixes fixes;
  std::vector<Family> families;
  std::vector<std::vector<float>> factors;
  std::vector<RowRef> rows;
  std::vector<Trip> reaches; // for each demand, the longest paths that it can need
  std::vector<Failure> failures;
  std::vector<double> priorities; // empty if all edges have the same claim to be branched on
  Clique clique;
  bool best_effort = false;
  Settings settings;
};

struct Tally {
  std::int64_t calls = 0, found = 0;
  double seconds = 0.0;
};

struct Tallies {
  Tally lp, pool, cut_search, failure_search, minimal_cut, zero_half, part_counts, propagation,
      strong_branching, failed_lp;
};

struct Progress {
  double bound;
  std::int64_t nodes;
  double effort; // seconds, estimated from counts alone
  bool node_done;
};

// The search calls one method at a time, from any of its threads.
class Host {
public:
  virtual ~Host() = default;
  virtual double best_cost() = 0;
  virtual void report(const Progress &progress, const Point &x) = 0;
  // The `prices` are the reduced costs from 0 up, and infinite for an edge that is out.
  virtual std::vector<RowRef> separate(const Point &x, const Point &prices, int depth) = 0;
  // Takes the design, or returns rows that cut it off.
  virtual std::vector<RowRef> enforce(const Point &x, int depth) = 0;

  // Each of these is called only if the settings say so.
  virtual std::vector<RowRef> strengthen(const std::vector<PathCut> &cuts, const Point &x,
                                         int depth) = 0;
  // A whole-numbered sum that is fractional at `x`. Its `rhs` is not read.
  virtual std::optional<Row> branch(const Point &x, int depth) = 0;
  // What one of the cheapest designs has and lacks. It is asked after each better design.
  virtual Fixes fixes() = 0;
};

} // namespace ndpvc::tree
