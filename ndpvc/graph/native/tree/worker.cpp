#include "worker.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "stopwatch.hpp"

namespace ndpvc::tree {
namespace {

constexpr double kSecondsPerWork = 0.8e-9, kReportEvery = 0.003;

bool is_whole(const Point &x) {
  return std::all_of(x.begin(), x.end(), [](double value) { return value == 0.0 || value == 1.0; });
}

} // namespace

Worker::Worker(const Task &task, const std::vector<double> &nudged_costs, Board &board, int number)
    : task_(task), settings_(task.settings), board_(board), number_(number),
      watch_(board.deadline()), lp_(task.costs, nudged_costs), pool_(task.graph.edges()),
      path_cuts_(task, tallies_), zero_half_(task.graph), reach_(task), branching_(task, tallies_),
      reduced_costs_(task.costs) {
  for (RowRef row : task.rows)
    pool_.add(row);
}

void Worker::learn_from(const Worker &other) {
  pool_ = other.pool_;
  branching_.learn_from(other.branching_);
}

Tallies Worker::tallies() const {
  Tallies tallies = tallies_;
  tallies.lp.found = lp_.pivots;
  if (TUNE(V, 0))
    fprintf(stderr, "effort %.2f lp %.2f pool %.2f path %.2f zh %.2f reach %.2f\n", effort(),
            lp_.work * kSecondsPerWork, pool_.work * kSecondsPerWork,
            path_cuts_.work() * kSecondsPerWork, zero_half_.work * kSecondsPerWork,
            reach_.work * kSecondsPerWork);
  return tallies;
}

double Worker::effort() const {
  return kSecondsPerWork *
         (lp_.work + pool_.work + path_cuts_.work() + zero_half_.work + reach_.work);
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
    path_cuts_.restrict_to(everywhere_);
  if (node.bound > board_.cutoff())
    return false;
  fixes_ = std::move(node.fixes);
  for (std::size_t edge = 0; edge < fixes_.size(); ++edge) {
    if (fixes_[edge] == Fix::kFree)
      fixes_[edge] = everywhere_[edge];
    else if (everywhere_[edge] != Fix::kFree && everywhere_[edge] != fixes_[edge])
      return false;
  }
  depth_ = node.depth;
  bound_ = node.bound;
  const Stopwatch timed(tallies_.lp);
  lp_.load(fixes_, node.basis);
  return true;
}

void Worker::dive(Decision decision, double parent_objective, bool onward) {
  while (Branching::apply(decision, fixes_, lp_)) {
    ++board_.nodes;
    const Outcome outcome = cut_and_bound();
    if (outcome == Outcome::kExpired)
      return;
    const double reached = outcome == Outcome::kClosed ? board_.cutoff() : lp_.objective();
    if (reached < kInfinity)
      branching_.learn(decision, reached - parent_objective);
    if (outcome == Outcome::kClosed)
      return;
    if (depth_ == 0)
      board_.set_root(fixes_, proved_, reduced_costs_);
    report(true);
    std::optional<Split> sides = bound_ > board_.cutoff() ? std::nullopt : split(outcome);
    if (!sides)
      return;
    auto &[first, second] = *sides;
    if (first.bound > board_.cutoff() ||
        (second.bound <= board_.cutoff() && (TUNE(UPFIRST, 0) || second.gain < first.gain)))
      std::swap(first, second);
    shelve(second);
    const double lowest = board_.lower_bound();
    const bool promising =
        bound_ + first.gain - lowest < TUNE(PLUNGE, 1.0) * (board_.cutoff() - lowest);
    if (!onward || !(promising || second.bound > board_.cutoff() || TUNE(PLUNGE, 1.0) >= 1))
      return shelve(first);
    parent_objective = lp_.objective();
    decision = std::move(first);
    ++depth_;
    if (lp_.is_stale()) {
      const Stopwatch timed(tallies_.lp);
      lp_.load(fixes_, lp_.basis());
    }
  }
}

// Nothing, if every edge is decided.
std::optional<Split> Worker::split(Outcome outcome) {
  if (outcome == Outcome::kFractional)
    return branching_.choose(lp_, x_, fixes_, board_.cutoff(), depth_, watch_);
  if (const auto free = std::find(fixes_.begin(), fixes_.end(), Fix::kFree); free != fixes_.end())
    return Branching::on_edge(static_cast<int>(free - fixes_.begin()));
  std::transform(fixes_.begin(), fixes_.end(), x_.begin(), [](Fix fix) { return fix == Fix::kIn; });
  board_.with_host([&](Host &host) { host.enforce(x_, depth_); });
  return std::nullopt;
}

void Worker::shelve(const Decision &decision) {
  if (decision.bound > board_.cutoff())
    return;
  Node node{bound_, lp_.objective(), depth_ + 1, fixes_, lp_.basis(), decision};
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
    if (attempt || lp_.is_stale()) {
      Basis basis = lp_.basis();
      if (attempt == 2)
        basis.basic.clear();
      lp_.load(fixes_, basis);
    }
    const double cutoff = attempt ? kInfinity : board_.cutoff();
    const Lp::Status status = lp_.solve(cutoff, 2000 + 50 * lp_.rows(), watch_);
    if (status == Lp::Status::kInfeasible)
      return Outcome::kClosed;
    proved_ = lp_.bound();
    if ((bound_ = std::max(bound_, proved_)) > board_.cutoff())
      return Outcome::kClosed;
    if (watch_.expired())
      return Outcome::kExpired;
    const bool accurate =
        attempt || proved_ >= lp_.objective() - 1e-7 * std::abs(lp_.objective()) - 1e-7;
    if (status == Lp::Status::kOptimal && accurate)
      outcome = Outcome::kFractional;
  }
  lp_.read(x_);
  fix_by_reduced_costs();
  return outcome;
}

void Worker::fix_by_reduced_costs() {
  const Edges &edges = lp_.column_edges();
  const double room = board_.cutoff() - proved_;
  for (std::size_t column = 0; column < edges.size(); ++column) {
    const int edge = edges[column];
    const double reduced = reduced_costs_[edge] = lp_.reduced_costs()[column];
    if (fixes_[edge] == Fix::kFree && std::abs(reduced) > room && x_[edge] == (reduced < 0.0))
      lp_.fix(edge, fixes_[edge] = reduced > 0.0 ? Fix::kOut : Fix::kIn);
  }
}

void Worker::propagate() {
  const int left = fixes_.size() - std::count(fixes_.begin(), fixes_.end(), Fix::kOut);
  if (!settings_.propagation || reach_.effort(left) > 1e8 ||
      reach_.work > TUNE(REACH, 0.05) * lp_.work)
    return;
  const Stopwatch timed(tallies_.propagation);
  for (const int edge : reach_.unreachable(fixes_, reduced_costs_, x_, board_.cutoff() - proved_)) {
    lp_.fix(edge, fixes_[edge] = Fix::kOut);
    ++tallies_.propagation.found;
  }
}

Worker::Outcome Worker::cut_and_bound() {
  objectives_.clear();
  bool accepted = false;
  for (int round = 0;; ++round) {
    const Outcome outcome = solve_lp();
    if (stack_.empty() && outcome != Outcome::kClosed)
      board_.set_bound(number_, bound_);
    if (outcome != Outcome::kFractional)
      return outcome;
    const bool integral = is_whole(x_);
    if (integral && accepted) // and yet the bound falls short of the design's cost
      return Outcome::kUnsolved;
    if (depth_ == 0 || round == 0)
      propagate();
    if (depth_ == 0) {
      everywhere_ = fixes_;
      path_cuts_.restrict_to(fixes_);
      report(false);
      if (TUNE(V, 0) > 1)
        fprintf(stderr,
                "root %d obj %.2f cutoff %.1f rows %d cols %zu basic %zu pivots %ld effort %.2f\n",
                round, lp_.objective(), board_.cutoff(), lp_.rows(), lp_.column_edges().size(),
                lp_.basis().basic.size(), lp_.pivots, effort());
    }
    const bool found = separate(round, integral);
    if (board_.deadline().expired())
      return Outcome::kExpired;
    if (!found && !integral)
      return Outcome::kFractional;
    accepted = !found;
    const Stopwatch timed(tallies_.lp);
    lp_.drop_slack_rows(depth_ ? TUNE(AGE, 1) : TUNE(RAGE, 3));
    for (RowRef &cut : cuts_)
      lp_.add_row(std::move(cut));
  }
}

// Whether the last rounds closed so little of the gap that splitting is the better way.
bool Worker::tails_off(int round) {
  objectives_.push_back(lp_.objective());
  const int span = depth_ ? TUNE(SPAN, 1) : TUNE(RSPAN, 10);
  if (depth_ && round >= TUNE(ROUNDS, 10))
    return true;
  if (round < span)
    return false;
  const double gap = std::min(board_.cutoff() - lp_.objective(), 0.2 * lp_.objective() + 1.0);
  return lp_.objective() - objectives_[round - span] <=
         (depth_ ? TUNE(TAIL, 0.05) : TUNE(RTAIL, 0.01)) * gap;
}

// Of the cuts from `first` on, keeps those that are not there twice, and pools them.
void Worker::admit(std::size_t first) {
  std::size_t kept = first;
  for (std::size_t index = first; index < cuts_.size(); ++index) {
    RowRef cut = std::move(cuts_[index]);
    if (pool_.add(cut) ||
        std::find(cuts_.begin(), cuts_.begin() + kept, cut) == cuts_.begin() + kept)
      cuts_[kept++] = std::move(cut);
  }
  cuts_.resize(kept);
}

bool Worker::separate(int round, bool integral) {
  cuts_.clear();
  const bool done = tails_off(round) || depth_ > settings_.depth;
  if (done && !integral)
    return false;
  const bool root = depth_ == 0;
  const double tolerance = integral ? 1e-4 : root ? TUNE(RVIOL, 0.01) : TUNE(VIOL, 0.05);
  if (depth_ <= settings_.host_depth) {
    board_.with_host([&](Host &host) { cuts_ = host.separate(x_, depth_); });
    admit(0);
  }
  if (settings_.pool) {
    const Stopwatch timed(tallies_.pool);
    pool_.find_violated(x_, tolerance, root ? 50 : TUNE(PCUTS, 10), cuts_);
    tallies_.pool.found += cuts_.size();
  }
  if (cuts_.size() >= (root ? TUNE(RPENOUGH, 30) : TUNE(PENOUGH, 5)))
    return true;
  const std::size_t pooled = cuts_.size();
  PathCuts::Request request{tolerance, (std::int64_t)TUNE(SCUTS, 8), (std::int64_t)TUNE(SFAM, 30),
                            (std::int64_t)TUNE(SNODES, 50), integral};
  if (root)
    request = {tolerance, settings_.cuts_per_round, INT64_MAX, (std::int64_t)TUNE(RNODES, 300),
               integral};
  if (integral)
    request.families = INT64_MAX;
  path_cuts_.separate(x_, fixes_, reduced_costs_, request, watch_, cuts_);
  if (settings_.zero_half && !integral && depth_ <= TUNE(ZDEPTH, 99) &&
      cuts_.size() <= (root ? TUNE(RZWHEN, 5) : TUNE(ZWHEN, 5))) {
    const Stopwatch timed(tallies_.zero_half);
    const std::size_t before = cuts_.size();
    zero_half_.separate(lp_, x_, everywhere_, TUNE(ZVIOL, 0.1),
                        root ? TUNE(RZCUTS, 20) : TUNE(ZCUTS, 5), cuts_);
    tallies_.zero_half.found += cuts_.size() - before;
  }
  if (integral && cuts_.empty() && !board_.deadline().expired())
    board_.with_host([&](Host &host) { cuts_ = host.enforce(x_, depth_); });
  admit(pooled);
  return !cuts_.empty();
}

// The first nodes are all reported, and later ones at intervals.
void Worker::report(bool node_done) {
  const std::int64_t nodes = board_.nodes;
  if (effort() < next_report_ && !(node_done && (nodes & (nodes - 1)) == 0))
    return;
  next_report_ = effort() + kReportEvery;
  const Progress progress{board_.lower_bound(), nodes, effort() * settings_.threads, node_done};
  if (number_ == 0)
    board_.with_host([&](Host &host) { host.report(progress, x_); });
}

} // namespace ndpvc::tree
