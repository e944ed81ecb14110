// `Graph::within`: distances that cost time and memory only as far as a trip can lead.
#include <algorithm>
#include <queue>

#include "deadline.hpp"
#include "graph.hpp"

namespace ndpvc {

// The nodes between some sources and goals. One that would hold much of the graph has none.
struct Ball {
  Nodes sources, goals;
  int most_hops;
  double max_length;
  Nodes nodes;
  Labels hops;
  Lengths lengths;
};

namespace {

constexpr int kLargestShare = 8; // a ball holds at most one node in so many

// Labels for every node, which are blank outside one ball.
struct Sheet {
  Labels hops;
  Lengths lengths;
  std::shared_ptr<const Ball> ball;

  void wipe(const Nodes &nodes, bool with_lengths) {
    for (const int node : nodes) {
      hops[node] = kFar;
      if (with_lengths)
        lengths[node] = kInfinity;
    }
  }

  void show(std::shared_ptr<const Ball> shown) {
    ball = std::move(shown);
    for (std::size_t at = 0; at < ball->nodes.size(); ++at)
      hops[ball->nodes[at]] = ball->hops[at];
    for (std::size_t at = 0; at < ball->lengths.size(); ++at)
      lengths[ball->nodes[at]] = ball->lengths[at];
  }
};

// One of this thread's sheets: the one that shows `wanted`, or else a blank one.
std::shared_ptr<Sheet> sheet_for(int nodes, const Ball *wanted) {
  thread_local std::vector<std::shared_ptr<Sheet>> sheets;
  for (const auto &sheet : sheets)
    if (wanted && sheet->ball.get() == wanted && static_cast<int>(sheet->hops.size()) >= nodes)
      return sheet;
  auto idle =
      std::find_if(sheets.begin(), sheets.end(), [](auto &s) { return s.use_count() == 1; });
  if (idle == sheets.end())
    idle = sheets.insert(idle, std::make_shared<Sheet>());
  Sheet &sheet = **idle;
  if (sheet.ball)
    sheet.wipe(sheet.ball->nodes, !sheet.ball->lengths.empty());
  sheet.ball.reset();
  if (static_cast<int>(sheet.hops.size()) < nodes) {
    sheet.hops.resize(nodes, kFar);
    sheet.lengths.resize(nodes, kInfinity);
  }
  return *idle;
}

// Writes the lengths within the ball's limit, until more than `most` nodes have one. Returns them.
Nodes measure(const Graph &graph, const Ball &ball, std::size_t most, Lengths &least) {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  Nodes reached = ball.sources;
  for (const int source : ball.sources)
    queue.emplace(least[source] = 0.0, source);
  while (!queue.empty() && reached.size() <= most) {
    const auto [length, node] = queue.top();
    queue.pop();
    if (length > least[node])
      continue;
    for (const Arc arc : graph.arcs(node)) {
      const double onward = length + graph.lengths()[arc.edge];
      if (onward >= least[arc.head] || onward > ball.max_length)
        continue;
      if (least[arc.head] == kInfinity)
        reached.push_back(arc.head);
      queue.emplace(least[arc.head] = onward, arc.head);
    }
  }
  return reached;
}

// The nodes that a walk from the goals can pass, and still reach a source in time.
// They have their hops from the sources in `labels`, and keep them.
Nodes on_the_way(const Graph &graph, const Ball &ball, Labels &labels) {
  std::vector<std::pair<int, int>> queue; // a node, and its hops from the goals
  const auto visit = [&](int node, int hops) {
    if (labels[node] >= 0 && hops + labels[node] <= ball.most_hops) {
      labels[node] = ~labels[node];
      queue.emplace_back(node, hops);
    }
  };
  for (const int goal : ball.goals)
    visit(goal, 0);
  for (std::size_t next = 0; next < queue.size(); ++next)
    for (const Arc arc : graph.arcs(queue[next].first))
      visit(arc.head, queue[next].second + 1);
  for (const int source : ball.sources)
    visit(source, 0);
  Nodes nodes;
  for (const auto &[node, hops] : queue) {
    labels[node] = ~labels[node];
    nodes.push_back(node);
  }
  return nodes;
}

void grow(const Graph &graph, Ball &ball, Sheet &blank) {
  const std::size_t most = graph.nodes() / kLargestShare;
  const bool by_length = ball.max_length < kInfinity;
  const Nodes measured = by_length ? measure(graph, ball, most, blank.lengths) : Nodes();
  Nodes near = ball.sources;
  for (const int source : near)
    blank.hops[source] = 0;
  const auto is_small = [&] { return std::max(near.size(), measured.size()) <= most; };
  for (std::size_t next = 0; next < near.size() && is_small(); ++next) {
    const int hops = blank.hops[near[next]];
    if (hops >= ball.most_hops)
      break;
    for (const Arc arc : graph.arcs(near[next])) {
      if (blank.hops[arc.head] == kFar && (!by_length || blank.lengths[arc.head] < kInfinity)) {
        blank.hops[arc.head] = hops + 1;
        near.push_back(arc.head);
      }
    }
  }
  if (is_small())
    ball.nodes = on_the_way(graph, ball, blank.hops);
  else
    ball.most_hops = kFar;
  for (const int node : ball.nodes) {
    ball.hops.push_back(blank.hops[node]);
    if (by_length)
      ball.lengths.push_back(blank.lengths[node]);
  }
  blank.wipe(near, false);
  blank.wipe(measured, true);
}

} // namespace

Distances Graph::in_ball(const Nodes &sources, const Nodes &goals, int hops,
                         double max_length) const {
  balls_.resize(nodes_);
  auto &known = balls_[sources.front()];
  auto ball = std::find_if(known.begin(), known.end(), [&](const auto &ball) {
    return ball->sources == sources && (ball->nodes.empty() || ball->goals == goals) &&
           ball->most_hops >= hops && ball->max_length >= max_length &&
           (ball->max_length < kInfinity) == (max_length < kInfinity);
  });
  if (ball == known.end()) {
    auto made = std::make_shared<Ball>(Ball{sources, goals, hops, max_length});
    grow(*this, *made, *sheet_for(nodes_, nullptr));
    ball = known.insert(ball, std::move(made));
  }
  if ((*ball)->nodes.empty())
    return everywhere(sources, max_length);
  const std::shared_ptr<Sheet> sheet = sheet_for(nodes_, ball->get());
  if (!sheet->ball)
    sheet->show(*ball);
  const double *lengths = max_length < kInfinity ? sheet->lengths.data() : nullptr;
  return {sheet->hops.data(), lengths, &(*ball)->nodes, sheet};
}

} // namespace ndpvc
