#include "worker.hpp"

#include <algorithm>
#include <cmath>

#include "stopwatch.hpp"

namespace ndpvc::tree {
namespace {

constexpr double kSecondsPerWork = 0.8e-9, kReportEvery = 0.003;
// Propagation gets this share of the LP's work, and is left out where one call would take long.
constexpr double kReachShare = 0.05, kLongestReach = 1e8;
// Dives go all the way below this relative gap, and for this share of the nodes, to find designs.
constexpr double kProofInSight = 0.025, kDeepShare = 0.15;
constexpr double kFailedShare = 0.2, kRounding = 1e-11;
// With large costs, an LP whose bound is this far below its objective is solved again from scratch.
constexpr double kLargeError = 0.5;

// Cutting ends once the last `span` rounds have closed less than `gain` of the gap.
struct Patience {
  std::size_t span, rounds;
  double gain;
  int row_age; // rounds for which a slack row stays
};

constexpr Patience kRootPatience{15, SIZE_MAX, 0.004, 3}, kTreePatience{1, 10, 0.07, 1};

bool is_whole(const Point &x) {
  return std::all_of(x.begin(), x.end(), [](double value) { return value == 0.0 || value == 1.0; });
}

} // namespace

Worker::Worker(const Task &task, const std::vector<double> &nudged_costs, Board &board, int number)
    : settings_(task.settings), costs_(task.costs), board_(board), number_(number),
      watch_(board.deadline()), lp_(task.costs, nudged_costs),
      cutter_(task, board, number, tallies_), reach_(task), branching_(task, tallies_) {
  site_.reduced_costs = task.costs;
}

void Worker::learn_from(const Worker &other) {
  cutter_.learn_from(other.cutter_);
  branching_.learn_from(other.branching_);
}

Tallies Worker::tallies() const {
  Tallies tallies = tallies_;
  tallies.lp.found = lp_.pivots;
  return tallies;
}

double Worker::effort() const {
  return kSecondsPerWork * (lp_.work + cutter_.work() + reach_.work);
}

bool Worker::work(bool onward) {
  std::optional<Node> node = board_.take(number_);
  if (!node)
    return false;
  stack_.push_back(std::move(*node));
  while (!stack_.empty() && !board_.deadline().expired()) {
    Node next = std::move(stack_.back());
    stack_.pop_back();
    if (load(next))
      dive(std::move(next.decision), next.parent_objective, onward);
  }
  return true;
}

// False if the node can hold no better design.
bool Worker::load(Node &node) {
  if (board_.update(everywhere_, version_))
    cutter_.restrict_to(everywhere_);
  if (node.bound > board_.cutoff())
    return false;
  site_.fixes = std::move(node.fixes);
  for (std::size_t edge = 0; edge < site_.fixes.size(); ++edge) {
    if (site_.fixes[edge] == Fix::kFree)
      site_.fixes[edge] = everywhere_[edge];
    else if (everywhere_[edge] != Fix::kFree && everywhere_[edge] != site_.fixes[edge])
      return false;
  }
  site_.depth = node.depth;
  bound_ = node.bound;
  const Stopwatch timed(tallies_.lp);
  lp_.load(site_.fixes, node.basis);
  return true;
}

void Worker::dive(Decision decision, double parent_objective, bool onward) {
  const bool goes_deep = deep_nodes_ * settings_.threads < kDeepShare * board_.nodes;
  while (Branching::apply(decision, site_.fixes, lp_)) {
    ++board_.nodes;
    const Outcome outcome = cut_and_bound();
    if (outcome == Outcome::kExpired)
      return;
    const double reached = outcome == Outcome::kClosed ? board_.cutoff() : lp_.objective();
    if (reached < kInfinity)
      branching_.learn(decision, reached - parent_objective);
    if (outcome == Outcome::kClosed)
      return;
    if (outcome == Outcome::kUnsolved && gives_up())
      return;
    if (site_.depth == 0)
      board_.set_root(site_.fixes, proved_, site_.reduced_costs);
    report(true);
    std::optional<Split> sides = bound_ > board_.cutoff() ? std::nullopt : split(outcome);
    if (!sides)
      return;
    auto &[first, second] = *sides;
    const double cutoff = board_.cutoff();
    if (first.bound > cutoff || (second.bound <= cutoff && second.gain < first.gain))
      std::swap(first, second);
    shelve(second);
    const bool is_deep = is_far_ahead();
    if (!onward || (is_deep && !goes_deep))
      return shelve(first);
    deep_nodes_ += is_deep;
    parent_objective = lp_.objective();
    decision = std::move(first);
    ++site_.depth;
  }
}

// Such a node has to wait: a search that is stopped has the bound of its lowest one.
bool Worker::is_far_ahead() {
  const double lowest = board_.lower_bound();
  const double gap = board_.cutoff() - lowest;
  return gap > kProofInSight * board_.cutoff() && bound_ > lowest + settings_.dive * gap;
}

// Without an LP to guide it, a search only enumerates. It stops once that is the rule.
bool Worker::gives_up() {
  ++tallies_.failed_lp.calls;
  const std::int64_t failed = ++board_.failed_lps;
  if (failed < settings_.failed_lps || failed < kFailedShare * board_.nodes)
    return false;
  tallies_.failed_lp.found = 1;
  board_.stop();
  return true;
}

// Nothing, if every edge is decided.
std::optional<Split> Worker::split(Outcome outcome) {
  if (outcome == Outcome::kSolved) {
    if (std::optional<Split> sides = split_by_host())
      return sides;
    return branching_.choose(lp_, site_.x, site_.fixes, board_.cutoff(), watch_);
  }
  // Large costs are the usual cause of numerical trouble, so they are settled first.
  int dearest = -1;
  for (int edge = 0; edge < static_cast<int>(costs_.size()); ++edge)
    if (site_.fixes[edge] == Fix::kFree && (dearest < 0 || costs_[edge] > costs_[dearest]))
      dearest = edge;
  if (dearest >= 0)
    return Branching::on_edge(dearest);
  std::transform(site_.fixes.begin(), site_.fixes.end(), site_.x.begin(),
                 [](Fix fix) { return fix == Fix::kIn; });
  board_.with_host([&](Host &host) { host.enforce(site_.x, site_.depth); });
  return std::nullopt;
}

std::optional<Split> Worker::split_by_host() {
  std::optional<Row> sum;
  if (settings_.host_branches)
    board_.with_host([&](Host &host) { sum = host.branch(site_.x, site_.depth); });
  if (!sum)
    return std::nullopt;
  if (sum->edges.size() == 1)
    return Branching::on_edge(sum->edges.front());
  double value = 0.0;
  for (std::size_t term = 0; term < sum->edges.size(); ++term)
    value += sum->factors[term] * site_.x[sum->edges[term]];
  return Branching::on_sum(*sum, std::floor(value));
}

void Worker::shelve(const Decision &decision) {
  if (decision.bound > board_.cutoff())
    return;
  Node node{bound_, lp_.objective(), site_.depth + 1, site_.fixes, lp_.basis(), decision};
  if (board_.is_full() || !stack_.empty())
    stack_.push_back(std::move(node));
  else
    board_.put(std::move(node));
}

// Solves the LP, and draws the consequences from its bound.
Worker::Outcome Worker::solve_lp() {
  const Stopwatch timed(tallies_.lp);
  Outcome outcome = Outcome::kUnsolved;
  for (int attempt = 0; attempt < 3 && outcome == Outcome::kUnsolved; ++attempt) {
    if (attempt)
      lp_.start_again(site_.fixes, attempt == 1);
    else if (lp_.is_stale())
      lp_.load(site_.fixes, lp_.basis());
    const double cutoff = attempt ? kInfinity : board_.cutoff();
    const Lp::Status status = lp_.solve(
        cutoff, std::min<std::int64_t>(2000 + 50 * lp_.rows(), settings_.most_pivots), watch_);
    if (status == Lp::Status::kInfeasible)
      return Outcome::kClosed;
    proved_ = lp_.bound();
    if ((bound_ = std::max(bound_, proved_)) > board_.cutoff())
      return Outcome::kClosed;
    if (watch_.expired())
      return Outcome::kExpired;
    const double objective = lp_.objective();
    const double allowed =
        std::min(1e-7 * (objective + 1.0), std::max(kLargeError, 1e-14 * objective));
    const bool accurate =
        proved_ >= objective - allowed || attempt == 2 || (attempt == 1 && allowed < kLargeError);
    if (status == Lp::Status::kOptimal && accurate && std::isfinite(objective))
      outcome = Outcome::kSolved;
  }
  lp_.read(site_.x);
  fix_by_reduced_costs();
  return outcome;
}

void Worker::fix_by_reduced_costs() {
  const Edges &edges = lp_.column_edges();
  const double room = board_.cutoff() - proved_;
  for (std::size_t column = 0; column < edges.size(); ++column) {
    const int edge = edges[column];
    const double reduced = site_.reduced_costs[edge] = lp_.reduced_costs()[column];
    if (site_.fixes[edge] == Fix::kFree && std::abs(reduced) > room &&
        site_.x[edge] == (reduced < 0.0))
      lp_.fix(edge, site_.fixes[edge] = reduced > 0.0 ? Fix::kOut : Fix::kIn);
  }
}

void Worker::propagate() {
  const int left =
      site_.fixes.size() - std::count(site_.fixes.begin(), site_.fixes.end(), Fix::kOut);
  if (!settings_.propagation || reach_.effort(left) > kLongestReach ||
      reach_.work > kReachShare * lp_.work)
    return;
  const Stopwatch timed(tallies_.propagation);
  for (const int edge :
       reach_.unreachable(site_.fixes, site_.reduced_costs, site_.x, board_.cutoff() - proved_)) {
    lp_.fix(edge, site_.fixes[edge] = Fix::kOut);
    ++tallies_.propagation.found;
  }
}

Worker::Outcome Worker::cut_and_bound() {
  objectives_.clear();
  for (bool accepted = false;;) {
    const Outcome outcome = solve_lp();
    if (stack_.empty() && outcome != Outcome::kClosed)
      board_.set_bound(number_, bound_);
    if (outcome != Outcome::kSolved)
      return outcome;
    const bool whole = is_whole(site_.x);
    if (whole && accepted) // and yet the bound falls short of the design's cost
      return proved_ < lp_.objective() * (1.0 - kRounding) ? Outcome::kUnsolved : Outcome::kBlurred;
    if (site_.depth == 0 || objectives_.empty())
      propagate();
    if (site_.depth == 0) {
      cutter_.restrict_to(site_.fixes);
      report(false);
    }
    objectives_.push_back(lp_.objective());
    if (!whole && (site_.depth > settings_.depth || tails_off()))
      return outcome;
    std::vector<RowRef> cuts = whole ? cutter_.at_whole_point(site_, watch_)
                                     : cutter_.at_fractional_point(site_, lp_, watch_);
    if (board_.deadline().expired())
      return Outcome::kExpired;
    if ((accepted = cuts.empty()) && !whole)
      return outcome;
    const Stopwatch timed(tallies_.lp);
    lp_.drop_slack_rows((site_.depth ? kTreePatience : kRootPatience).row_age);
    for (RowRef &cut : cuts)
      lp_.add_row(std::move(cut));
  }
}

bool Worker::tails_off() const {
  const Patience &patience = site_.depth ? kTreePatience : kRootPatience;
  const std::size_t rounds = objectives_.size() - 1;
  const double now = objectives_.back();
  if (const std::size_t span = settings_.tailing_rounds;
      site_.depth == 0 && settings_.tailing_off > 0.0)
    return rounds >= span && now - objectives_[rounds - span] < settings_.tailing_off * now;
  if (rounds < patience.span)
    return false;
  const double gap =
      std::min(board_.cutoff() - now, 0.2 * now + 1.0); // the best design may be poor
  return rounds >= patience.rounds ||
         now - objectives_[rounds - patience.span] <= patience.gain * gap;
}

// At intervals, and after the nodes 1, 2, 4, 8 and so on.
void Worker::report(bool node_done) {
  const std::int64_t nodes = board_.nodes;
  if (number_ != 0 || (effort() < next_report_ && !(node_done && (nodes & (nodes - 1)) == 0)))
    return;
  next_report_ = effort() + kReportEvery;
  const Progress progress{board_.lower_bound(), nodes, effort() * settings_.threads, node_done};
  board_.with_host([&](Host &host) { host.report(progress, site_.x); });
}

} // namespace ndpvc::tree
