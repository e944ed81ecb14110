#include "branching.hpp"

#include <algorithm>
#include <cmath>

#include "stopwatch.hpp"

namespace ndpvc::tree {
namespace {

// Candidates are numbered kind by kind: each edge, each node's degree, whether each node is used,
// and the number of edges.
enum Kind { kEdge, kDegree, kUsed, kCount };

constexpr double kFractional = 0.01;

double score_of(double down, double up) {
  if (TUNE(SCOREP, 0) > 0) {
    const double lo = std::max(std::min(down, up), 1e-6), hi = std::max(std::max(down, up), 1e-6);
    return std::pow(lo, TUNE(SCOREP, 0)) * std::pow(hi, 2 - TUNE(SCOREP, 0));
  }
  return std::max(down, 1e-6) * std::max(up, 1e-6);
}

} // namespace

Branching::Branching(const Task &task, Tallies &tallies)
    : task_(task), tallies_(tallies), passing_(task.graph.nodes(), true),
      records_(task.graph.edges() + 2 * task.graph.nodes() + 1) {
  for (const Task::Reach &reach : task.reaches)
    passing_[reach.source] = passing_[reach.target] = false;
  for (int edge = 0; edge < task.graph.edges(); ++edge)
    if (task.fixes[edge] == Fix::kIn)
      passing_[task.graph.tail(edge)] = passing_[task.graph.head(edge)] = false;
}

int Branching::kind(int id) const {
  return id < task_.graph.edges() ? kEdge
                                  : kDegree + (id - task_.graph.edges()) / task_.graph.nodes();
}

double Branching::expected(int id, bool up, double distance) const {
  const Record &own = records_[id][up], &record = own.count ? own : average_[kind(id)][up];
  return distance * (record.count ? record.total / record.count : 1.0);
}

void Branching::learn(const Decision &decision, double gain) {
  if (decision.distance < kFractional)
    return;
  const int id = decision.candidate;
  for (Record *record : {&records_[id][decision.up], &average_[kind(id)][decision.up]}) {
    if (record->count >= TUNE(FORGET, 1000000) && record == &records_[id][decision.up]) {
      record->total -= record->total / record->count;
      --record->count;
    }
    record->total += std::max(gain, 0.0) / decision.distance;
    ++record->count;
  }
}

void Branching::list_candidates(const Point &x) {
  const Graph &graph = task_.graph;
  candidates_.clear();
  const auto offer = [&](int id, double value, double below, double above) {
    if (id >= graph.edges() && std::min(value - below, above - value) < 5 * kFractional)
      return;
    const double score =
        score_of(expected(id, false, value - below), expected(id, true, above - value));
    candidates_.push_back({id, value, below, above, score});
  };
  degree_.assign(graph.nodes(), 0.0);
  double total = 0.0;
  for (int edge = 0; edge < graph.edges(); ++edge) {
    if (x[edge] == 0.0)
      continue;
    degree_[graph.tail(edge)] += x[edge];
    degree_[graph.head(edge)] += x[edge];
    total += x[edge];
    if (x[edge] < 1.0)
      offer(edge, x[edge], 0.0, 1.0);
  }
  if (task_.settings.degree_branching) {
    for (int node = 0; node < graph.nodes(); ++node) {
      const double degree = degree_[node], below = std::floor(degree);
      if (passing_[node] && degree < 2.0) {
        if (TUNE(USED, 1))
          offer(graph.edges() + graph.nodes() + node, degree, 0.0, 2.0);
      } else if (TUNE(DEG, 1))
        offer(graph.edges() + node, degree, below, below + 1.0);
    }
    if (TUNE(COUNT, 1))
      offer(graph.edges() + 2 * graph.nodes(), total, std::floor(total), std::floor(total) + 1.0);
  }
  std::stable_sort(candidates_.begin(), candidates_.end(),
                   [](const Candidate &a, const Candidate &b) { return a.score > b.score; });
}

Split Branching::on_edge(int edge) {
  Split sides;
  sides[1].up = true;
  sides[0].edges = sides[1].edges = {edge};
  return sides;
}

Split Branching::split(const Candidate &candidate, const Fixes &fixes) const {
  const Graph &graph = task_.graph;
  const int id = candidate.id;
  Split sides = on_edge(id);
  Edges summed;
  if (kind(id) == kCount) {
    for (int edge = 0; edge < graph.edges(); ++edge)
      summed.push_back(edge);
  } else if (kind(id) != kEdge) {
    for (const Arc arc : graph.arcs((id - graph.edges()) % graph.nodes()))
      summed.push_back(arc.edge);
  }
  const auto is_out = [&](int edge) { return fixes[edge] == Fix::kOut; };
  summed.erase(std::remove_if(summed.begin(), summed.end(), is_out), summed.end());
  for (Decision &side : sides) {
    const double limit = side.up ? candidate.above : candidate.below;
    side.candidate = id;
    side.distance = std::abs(limit - candidate.value);
    side.gain = expected(id, side.up, side.distance);
    if (kind(id) == kEdge)
      continue;
    const auto is_in = [&](int edge) { return fixes[edge] == Fix::kIn; };
    if (limit == 0.0 && std::none_of(summed.begin(), summed.end(), is_in)) {
      side.edges = summed;
    } else {
      const float sign = side.up ? 1.0f : -1.0f;
      side.edges.clear();
      side.row = std::make_shared<Row>(
          Row{summed, std::vector<float>(summed.size(), sign), sign * limit, true});
    }
  }
  return sides;
}

bool Branching::apply(const Decision &decision, Fixes &fixes, Lp &lp) {
  const Fix wanted = decision.up ? Fix::kIn : Fix::kOut;
  for (const int edge : decision.edges) {
    if (fixes[edge] == Fix::kFree)
      lp.fix(edge, fixes[edge] = wanted);
    else if (fixes[edge] != wanted)
      return false;
  }
  if (decision.row)
    lp.add_row(decision.row);
  return true;
}

double Branching::try_out(Lp &lp, Decision &decision, double cutoff, Watch &watch) {
  const double before = lp.objective();
  for (const int edge : decision.edges)
    lp.fix(edge, decision.up ? Fix::kIn : Fix::kOut);
  if (decision.row)
    lp.add_row(decision.row);
  const Lp::Status status = lp.solve(cutoff, TUNE(SBIT, 25), watch);
  const bool infeasible = status == Lp::Status::kInfeasible;
  if (infeasible || status == Lp::Status::kAboveCutoff)
    decision.bound = infeasible ? kInfinity : lp.bound();
  decision.gain =
      (infeasible && cutoff < kInfinity ? cutoff : std::min(lp.objective(), cutoff)) - before;
  learn(decision, decision.gain);
  lp.restore();
  return decision.gain;
}

Split Branching::choose(Lp &lp, const Point &x, const Fixes &fixes, double cutoff, int depth,
                        Watch &watch) {
  list_candidates(x);
  Split best;
  double best_score = -1.0;
  int tried = 0, fruitless = 0;
  for (const Candidate &candidate : candidates_) {
    const auto &record = records_[candidate.id];
    const bool trusted = std::min(record[0].count, record[1].count) >= task_.settings.reliability &&
                         depth >= TUNE(SBDEPTH, 0) && tried >= TUNE(SBMIN, 0);
    if (trusted && candidate.score <= best_score)
      continue;
    Split sides = split(candidate, fixes);
    if (!trusted) {
      const Stopwatch timed(tallies_.strong_branching);
      if (tried++ == 0)
        lp.save();
      for (Decision &side : sides) {
        try_out(lp, side, cutoff, watch);
        if (side.bound > cutoff) {
          ++tallies_.strong_branching.found;
          return sides;
        }
      }
    }
    if (const double score = score_of(sides[0].gain, sides[1].gain); score > best_score) {
      best_score = score;
      best = std::move(sides);
      fruitless = 0;
    } else if (++fruitless >= TUNE(LOOK, 6) || watch.expired()) {
      break;
    }
  }
  return best;
}

} // namespace ndpvc::tree
