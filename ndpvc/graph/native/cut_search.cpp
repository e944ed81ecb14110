#include "cut_search.hpp"

#include <algorithm>
#include <tuple>

namespace ndpvc {
namespace {
constexpr double kUsedUp = 1e-10;
// A second cut has to be this much lighter than the first to be worth looking for.
constexpr double kWorthwhileGain = 0.02;
constexpr double kNoPathLeft = -1.0;
} // namespace

CutAnswer CutSearch::run(const Corridor &corridor, double below, CutSearchLimits limits,
                         Watch &watch) {
  corridor_ = &corridor;
  below_ = below;
  left_ = limits;
  answer_ = {};
  state_.assign(corridor.weight.size(), State::kFree);
  unused_.resize(state_.size());
  // Most calls end here: the packing alone proves that there is no light cut.
  if (below <= 0.0 || pack_paths(0.0) >= below)
    return answer_;
  try_plain_cut();
  // Where every path is short, the minimum cut was the whole answer.
  if (corridor.hops < corridor.graph.nodes() - 1)
    branch(0.0, watch);
  return answer_;
}

// A lower bound on any cut that extends the current one, or kNoPathLeft if that is a cut already.
double CutSearch::pack_paths(double spent) {
  for (std::size_t edge = 0; edge < state_.size(); ++edge) {
    const double weight = corridor_->weight[edge];
    const bool stays = state_[edge] == State::kKept || spent + weight >= below_;
    unused_[edge] = state_[edge] == State::kCut ? 0.0 : stays ? kInfinity : weight;
  }
  const auto has_room = [&](int edge) { return unused_[edge] > kUsedUp; };
  double bound = spent;
  bool any_path = false;
  while (finder_.shortest(corridor_->graph, corridor_->trip(), has_room, path_)) {
    any_path = true;
    double room = kInfinity;
    for (const int edge : path_)
      room = std::min(room, unused_[edge]);
    bound += room;
    if (bound >= below_)
      break;
    for (const int edge : path_)
      unused_[edge] -= room;
  }
  return any_path ? bound : kNoPathLeft;
}

void CutSearch::try_plain_cut() {
  const Graph &graph = corridor_->graph;
  flow_.reset(graph.nodes());
  for (int edge = 0; edge < graph.edges(); ++edge) {
    const double weight = corridor_->weight[edge];
    flow_.add_arc(graph.tail(edge), graph.head(edge), weight, weight);
  }
  const double weight = flow_.solve(Corridor::kSource, Corridor::kTarget, below_);
  if (weight >= below_)
    return;
  Edges cut;
  for (int edge = 0; edge < graph.edges(); ++edge)
    if (flow_.on_source_side(graph.tail(edge)) != flow_.on_source_side(graph.head(edge)))
      cut.push_back(edge);
  record(std::move(cut), weight);
}

void CutSearch::branch(double spent, Watch &watch) {
  if (spent >= below_)
    return;
  if (left_.nodes-- <= 0 || watch.expired()) {
    answer_.complete = false;
    return;
  }
  const double bound = pack_paths(spent);
  if (bound >= below_)
    return;
  const int edges = corridor_->graph.edges();
  Edges touched;
  if (bound == kNoPathLeft) {
    for (int edge = 0; edge < edges; ++edge)
      if (state_[edge] == State::kCut)
        touched.push_back(edge);
    return record(std::move(touched), spent);
  }
  for (int edge = 0; edge < edges; ++edge) {
    if (state_[edge] == State::kFree && bound + unused_[edge] >= below_) {
      state_[edge] = State::kKept;
      touched.push_back(edge);
    }
  }
  for (const int edge : branching_edges()) {
    state_[edge] = State::kCut;
    branch(spent + corridor_->weight[edge], watch);
    state_[edge] = State::kKept; // every cut with this edge has now been seen
    touched.push_back(edge);
  }
  for (const int edge : touched)
    state_[edge] = State::kFree;
}

// The free edges of a short path that has few of them, those that the packing filled first.
Edges CutSearch::branching_edges() {
  const std::vector<double> &weight = corridor_->weight;
  // A heavy edge counts for less, because its branch is soon over.
  const auto effort = [&](int edge) {
    if (state_[edge] == State::kFree)
      return 1.0 / (1.0 + 1.5 * weight[edge]);
    return state_[edge] == State::kKept ? 0.0 : kInfinity;
  };
  Edges path;
  finder_.cheapest(corridor_->graph, corridor_->trip(), effort, path);
  const auto decided = [&](int edge) { return state_[edge] != State::kFree; };
  path.erase(std::remove_if(path.begin(), path.end(), decided), path.end());
  std::sort(path.begin(), path.end(), [&](int a, int b) {
    return std::tie(unused_[a], weight[a], a) < std::tie(unused_[b], weight[b], b);
  });
  return path;
}

void CutSearch::record(Edges cut, double weight) {
  answer_.found = true;
  answer_.edges = std::move(cut);
  below_ = weight - kWorthwhileGain;
  left_.nodes = std::min(left_.nodes, left_.polish);
}

} // namespace ndpvc
