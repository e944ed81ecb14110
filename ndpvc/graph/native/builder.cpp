#include "builder.hpp"

#include <algorithm>
#include <random>

namespace ndpvc {

Builder::Builder(Requirement &requirement, std::vector<char> fixed, Deadline deadline)
    : requirement_(requirement), fixed_(std::move(fixed)), watch_(std::move(deadline)),
      design_(requirement.graph()), words_((fixed_.size() + 63) / 64), objector_(fixed_.size(), 0) {
  known_.relies.resize(words_ * requirement.demands());
  reset(fixed_);
  save();
}

void Builder::reset(const std::vector<char> &chosen) {
  choose(chosen);
  known_.unchecked.assign(requirement_.demands(), true);
}

void Builder::remove(const Edges &edges) {
  for (const int edge : edges) {
    if (fixed_[edge])
      continue;
    design_.set(edge, false);
    for (int demand = 0; demand < requirement_.demands(); ++demand)
      known_.unchecked[demand] |= relies_on(demand, edge);
  }
}

bool Builder::repair(const double *prices, std::uint64_t seed) {
  // Shuffled by hand: std::shuffle differs between standard libraries.
  std::minstd_rand random(static_cast<std::minstd_rand::result_type>(seed));
  std::vector<int> order;
  for (int demand = 0; demand < requirement_.demands(); ++demand) {
    if (known_.unchecked[demand]) {
      order.push_back(demand);
      std::swap(order.back(), order[random() % order.size()]);
    }
  }
  return std::all_of(order.begin(), order.end(), [&](int demand) { return serve(demand, prices); });
}

void Builder::prune(const double *priority) {
  if (std::count(known_.unchecked.begin(), known_.unchecked.end(), true))
    throw std::invalid_argument("repair the design before pruning it");
  Edges order;
  for (std::size_t edge = 0; edge < fixed_.size(); ++edge)
    if (design_.has(edge) && !fixed_[edge])
      order.push_back(edge);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return priority[a] > priority[b]; });
  for (const int edge : order) {
    design_.set(edge, false);
    try {
      design_.set(edge, !is_spare(edge));
    } catch (const Expired &) {
      return design_.set(edge, true); // half pruned is still a design
    }
  }
}

// Whether every demand is served without `edge`, which has just been taken out.
bool Builder::is_spare(int edge) {
  const int demands = requirement_.demands();
  for (int asked = 0, demand = objector_[edge]; asked < demands; ++asked) {
    if (relies_on(demand, edge) && !serve(demand, nullptr)) {
      objector_[edge] = demand;
      return false;
    }
    demand = demand + 1 < demands ? demand + 1 : 0;
  }
  return true;
}

void Builder::save() {
  saved_known_ = known_;
  saved_design_ = design_.chosen();
}

void Builder::restore() {
  known_ = saved_known_;
  choose(saved_design_);
}

void Builder::choose(const std::vector<char> &chosen) {
  for (std::size_t edge = 0; edge < fixed_.size(); ++edge)
    design_.set(edge, chosen[edge] || fixed_[edge]);
}

bool Builder::relies_on(int demand, int edge) const {
  return known_.relies[demand * words_ + edge / 64] >> (edge % 64) & 1;
}

bool Builder::serve(int demand, const double *prices) {
  if (!requirement_.serve(demand, design_, prices, relied_on_, watch_))
    return false;
  const auto row = known_.relies.begin() + demand * words_;
  std::fill_n(row, words_, 0);
  for (const int edge : relied_on_)
    row[edge / 64] |= std::uint64_t{1} << (edge % 64);
  known_.unchecked[demand] = false;
  return true;
}

} // namespace ndpvc
