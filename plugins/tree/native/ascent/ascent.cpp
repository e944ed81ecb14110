#include "ascent.hpp"

#include <algorithm>
#include <numeric>

#include <ndpvc/threads.hpp>

namespace ndpvc::tree {
namespace {

constexpr double kSecondsPerCount = 2e-9;
// A prime stride through the families, since neighbours would find much the same cuts.
constexpr std::size_t kScatter = 2654435761;
// A round has so many sweeps, and searches for cuts for this multiple of their work.
constexpr int kSweeps = 3;
constexpr std::int64_t kSearchShare = 12, kLeastSearch = 1'000'000;
constexpr std::int64_t kWorthThreads = 20'000; // terms in a sweep
// A cut goes after so many sweeps without a multiplier. A family with no cut waits up to so many
// turns.
constexpr int kLongestIdle = 12, kLongestWait = 4;

Hazards usable_hazards(const Task &task) {
  Edges original, number(task.graph.edges(), -1);
  const Graph graph = usable_graph(task, original);
  for (int edge = 0; edge < graph.edges(); ++edge)
    number[original[edge]] = edge;
  std::vector<Failure> failures;
  for (const Failure &failure : task.failures) {
    Failure &own = failures.emplace_back(Failure{{}, failure.weight, failure.node});
    for (const int edge : failure.edges)
      if (number[edge] >= 0)
        own.edges.push_back(number[edge]);
  }
  return {graph, std::move(failures)};
}

} // namespace

Ascent::Ascent(std::unique_ptr<const Graph> graph, Task task, double typical, int threads)
    : graph_(std::move(graph)), task_(std::move(task)),
      threads_(std::clamp<int>(task_.families.size(), 1, threads)), hazards_(usable_hazards(task_)),
      point_(task_, typical), cutters_(threads_), rows_(task_.families.size()),
      order_(rows_.size()), patience_(rows_.size()), next_(threads_, 0) {
  if (order_.empty())
    return;
  // Outwards from one node, so that the threads seldom meet at an edge.
  const auto all = [](int) { return true; };
  const Labels hops = label_by_hops(*graph_, {0}, kFar, all);
  const auto key = [&](int index) {
    const Family &family = task_.families[index];
    return std::tuple(hops[family.trip.source], family.trip.source, index);
  };
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [&](int a, int b) { return key(a) < key(b); });
}

double Ascent::effort() const { return kSecondsPerCount * work_; }

double Ascent::advance(double effort, const Deadline &deadline) {
  const double end = this->effort() + effort;
  do {
    const std::int64_t swept = sweep();
    work_ += swept;
    separate(std::max(kSearchShare * swept, kLeastSearch), deadline);
  } while (this->effort() < end && !no_design_ && !deadline.expired());
  work_ += sweep();
  return no_design_ ? kInfinity : point_.recount(rows_);
}

// Returns the work of one thread.
std::int64_t Ascent::sweep() {
  std::vector<std::int64_t> terms(order_.size() + 1, 0);
  for (std::size_t at = 0; at < order_.size(); ++at) {
    std::vector<PricedRow> &rows = rows_[order_[at]];
    const auto is_idle = [](const PricedRow &row) { return row.idle > kLongestIdle; };
    rows.erase(std::remove_if(rows.begin(), rows.end(), is_idle), rows.end());
    terms[at + 1] = terms[at] + 1;
    for (const PricedRow &row : rows)
      terms[at + 1] += row.edges.size() + 10;
  }
  const auto begin_of = [&](int thread) {
    return std::lower_bound(terms.begin(), terms.end(), terms.back() * thread / threads_) -
           terms.begin();
  };
  for (int sweeps = 0; sweeps < kSweeps; ++sweeps) {
    on_threads(terms.back() > kWorthThreads ? threads_ : 1, [&](int thread) {
      Multipliers::Kinks kinks;
      const bool is_alone = terms.back() <= kWorthThreads;
      const auto end = begin_of(is_alone ? threads_ : thread + 1);
      for (auto at = begin_of(thread); at < end; ++at)
        for (PricedRow &row : rows_[order_[at]])
          point_.step(row, kinks);
    });
    point_.move_centres();
  }
  return kSweeps * (8 * terms.back() / threads_ + edges());
}

// Each thread goes round its own share of the families, until it has done the `work` or seen all.
void Ascent::separate(std::int64_t work, const Deadline &deadline) {
  std::vector<std::int64_t> done(threads_, 0);
  on_threads(threads_, [&](int thread) {
    if (!cutters_[thread])
      cutters_[thread] = std::make_unique<NearbyCuts>(task_, hazards_, point_);
    NearbyCuts &cuts = *cutters_[thread];
    const std::size_t first = order_.size() * thread / threads_,
                      count = order_.size() * (thread + 1) / threads_ - first;
    const std::int64_t before = cuts.work();
    Watch watch(deadline);
    for (std::size_t seen = 0; seen < count && cuts.work() - before < work && !watch.expired();
         ++seen) {
      const int family = order_[first + next_[thread]++ * kScatter % count];
      if (Patience &patience = patience_[family]; patience.left-- <= 0)
        patience.left = patience.turns =
            separate(family, cuts, watch) ? 0 : std::min(patience.turns + 1, kLongestWait);
    }
    done[thread] = cuts.work() - before;
  });
  work_ += *std::max_element(done.begin(), done.end());
  looks_ = std::accumulate(next_.begin(), next_.end(), std::int64_t{0});
}

// Whether it has found a new cut.
bool Ascent::separate(int family, NearbyCuts &cuts, Watch &watch) {
  Multipliers::Kinks kinks;
  std::vector<PricedRow> &rows = rows_[family];
  const auto take = [&](PricedRow row) {
    if (std::accumulate(row.factors.begin(), row.factors.end(), 0.0) < row.rhs - 1e-6)
      return no_design_.store(true);
    const auto known = std::find_if(rows.begin(), rows.end(), [&](const PricedRow &other) {
      return other.rhs == row.rhs && other.edges == row.edges && other.factors == row.factors;
    });
    point_.step(known != rows.end() ? *known : rows.emplace_back(std::move(row)), kinks);
  };
  return cuts.separate(task_.families[family], take, watch);
}

} // namespace ndpvc::tree
