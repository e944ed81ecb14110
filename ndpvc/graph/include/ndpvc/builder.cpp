#include "builder.hpp"

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

namespace ndpvc {
namespace {

// std::shuffle differs between standard libraries, and a seed should give one design everywhere.
void shuffle(std::vector<int> &items, std::uint64_t seed) {
  std::minstd_rand random(static_cast<std::uint32_t>(seed));
  for (std::size_t size = 2; size <= items.size(); ++size)
    std::swap(items[size - 1], items[random() % size]);
}

} // namespace

Builder::Builder(Requirement &requirement, std::vector<char> fixed, Deadline deadline)
    : requirement_(requirement), fixed_(std::move(fixed)),
      is_terminal_(requirement.graph().nodes(), false), watch_(std::move(deadline)),
      design_(requirement.graph()), known_(requirement.demands()), saved_(known_),
      is_saved_(known_.size(), false), others_(known_.size()), users_(fixed_.size()),
      ever_(known_.size()), edge_stamp_(fixed_.size(), 0), demand_stamp_(known_.size(), 0) {
  std::iota(others_.begin(), others_.end(), 0);
  for (const int demand : others_) {
    is_terminal_[requirement.trip(demand).source] = true;
    for (const int target : requirement.trip(demand).targets)
      is_terminal_[target] = true;
  }
  reset(fixed_);
  save();
}

void Builder::reset(const std::vector<char> &chosen) {
  for (std::size_t edge = 0; edge < fixed_.size(); ++edge)
    design_.set(edge, chosen[edge] || fixed_[edge]);
  for (const int demand : focus_)
    doubt(demand);
  work_ += fixed_.size() / 4;
}

void Builder::remove(int edge) {
  if (fixed_[edge])
    return;
  design_.set(edge, false);
  for (const int demand : users_[edge])
    if (!known_[demand].unchecked && relies_on(demand, edge))
      doubt(demand);
  work_ += users_[edge].size();
}

void Builder::repair(const double *prices, std::uint64_t seed) {
  shuffle(pending_, seed);
  for (; !pending_.empty(); pending_.pop_back())
    if (!serve(pending_.back(), prices))
      throw std::invalid_argument("a demand cannot be served at these prices");
}

bool Builder::complete(const double *prices, std::uint64_t seed) {
  repair(prices, seed);
  shuffle(others_, seed);
  const std::size_t before = focus_.size();
  const std::vector<char> sure = requirement_.surely_served(design_);
  for (std::size_t index = others_.size(); index-- > 0;) {
    const int demand = others_[index];
    if (!sure[demand] && !requirement_.serve(demand, design_, nullptr, relied_on_, watch_)) {
      focus_.push_back(demand);
      pending_.push_back(demand);
      others_[index] = others_.back();
      others_.pop_back();
      remember(demand);
      repair(prices, seed);
    }
  }
  work_ += 20 * others_.size();
  return focus_.size() > before;
}

void Builder::prune(const double *priority) {
  Edges bought;
  for (int edge = 0; edge < static_cast<int>(fixed_.size()); ++edge)
    if (has_bought(edge))
      bought.push_back(edge);
  prune(priority, std::move(bought));
}

void Builder::prune(const double *priority, Edges candidates) {
  if (!pending_.empty())
    throw std::invalid_argument("repair the design before pruning it");
  std::sort(candidates.begin(), candidates.end(),
            [&](int a, int b) { return std::pair(-priority[a], a) < std::pair(-priority[b], b); });
  const std::int64_t needed = ++stamp_;
  for (const int edge : candidates) {
    if (edge_stamp_[edge] == needed || !has_bought(edge))
      continue;
    design_.set(edge, false);
    try {
      design_.set(edge, !is_spare(edge));
    } catch (const std::exception &) {
      design_.set(edge, true);
      throw;
    }
    if (design_.has(edge))
      for (const int other : chain(edge))
        edge_stamp_[other] = needed;
  }
  work_ += 10 * candidates.size();
}

// Whether every demand is served without `edge`, which has just been taken out.
bool Builder::is_spare(int edge) {
  std::vector<int> &users = users_[edge];
  for (auto user = users.begin(); user != users.end(); ++user, ++work_) {
    if (relies_on(*user, edge) && !serve(*user, nullptr)) {
      std::rotate(users.begin(), user, user + 1);
      return false;
    }
  }
  return true;
}

Edges Builder::chain(int edge) const {
  const Graph &graph = requirement_.graph();
  Edges edges{edge};
  for (int node : {graph.tail(edge), graph.head(edge)}) {
    for (int last = edge; !is_terminal_[node] && design_.arcs(node).size() == 2;) {
      const Arc next = design_.arcs(node)[design_.arcs(node)[0].edge == last];
      if (next.edge == edge) // a ring on its own
        return edges;
      edges.push_back(last = next.edge);
      node = next.head;
    }
  }
  return edges;
}

Edges Builder::near_changes() {
  const Graph &graph = requirement_.graph();
  Edges near;
  ++stamp_;
  const auto take = [&](int edge) {
    if (std::exchange(edge_stamp_[edge], stamp_) != stamp_ && has_bought(edge))
      near.push_back(edge);
  };
  const auto take_all = [&](const Edges &edges) {
    std::for_each(edges.begin(), edges.end(), take);
    work_ += edges.size() / 2;
  };
  for (const int demand : revisited_)
    take_all(saved_[demand].relies);
  for (const int edge : design_.changes()) {
    for (const int end : {graph.tail(edge), graph.head(edge)}) {
      for (const Arc arc : design_.arcs(end)) {
        take(arc.edge);
        for (const int demand : users_[arc.edge]) {
          if (demand_stamp_[demand] != stamp_ && relies_on(demand, arc.edge)) {
            demand_stamp_[demand] = stamp_;
            take_all(known_[demand].relies);
          }
        }
        work_ += users_[arc.edge].size();
      }
    }
  }
  return near;
}

void Builder::save() {
  design_.mark();
  for (const int demand : revisited_)
    is_saved_[demand] = false;
  revisited_.clear();
}

void Builder::restore() {
  design_.roll_back();
  const auto is_revisited = [&](int demand) { return is_saved_[demand]; };
  pending_.erase(std::remove_if(pending_.begin(), pending_.end(), is_revisited), pending_.end());
  for (const int demand : revisited_) {
    std::swap(known_[demand], saved_[demand]);
    if (known_[demand].unchecked)
      pending_.push_back(demand);
  }
  save();
}

bool Builder::relies_on(int demand, int edge) const {
  return std::binary_search(known_[demand].relies.begin(), known_[demand].relies.end(), edge);
}

void Builder::remember(int demand) {
  if (!std::exchange(is_saved_[demand], true)) {
    saved_[demand] = known_[demand];
    revisited_.push_back(demand);
  }
}

void Builder::doubt(int demand) {
  remember(demand);
  if (!std::exchange(known_[demand].unchecked, true))
    pending_.push_back(demand);
}

bool Builder::serve(int demand, const double *prices) {
  work_ += 20;
  if (!requirement_.serve(demand, design_, prices, relied_on_, watch_))
    return false;
  remember(demand);
  std::sort(relied_on_.begin(), relied_on_.end());
  Edges &relies = known_[demand].relies, &ever = ever_[demand];
  relies.assign(relied_on_.begin(), std::unique(relied_on_.begin(), relied_on_.end()));
  known_[demand].unchecked = false;
  auto place = ever.begin();
  for (const int edge : relies) {
    place = std::lower_bound(place, ever.end(), edge);
    if (place == ever.end() || *place != edge) {
      place = ever.insert(place, edge);
      users_[edge].push_back(demand);
    }
  }
  work_ += 3 * relied_on_.size();
  return true;
}

} // namespace ndpvc
