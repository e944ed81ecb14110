#include "inverse.hpp"

#include <algorithm>
#include <cmath>

// These loops are most of the LP's time, so they are also compiled for wider vector units.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define NDPVC_WIDE __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define NDPVC_WIDE
#endif

namespace ndpvc::tree {
namespace {

constexpr double kNegligible = 1e-13, kSmallestPivot = 1e-7;

NDPVC_WIDE void add_scaled(double *sum, double factor, const double *other, int size) {
#pragma omp simd
  for (int index = 0; index < size; ++index)
    sum[index] += factor * other[index];
}

NDPVC_WIDE double dot_then_add(double *line, double factor, const double *other, int size) {
  double total = 0.0;
#pragma omp simd reduction(+ : total)
  for (int index = 0; index < size; ++index) {
    total += line[index] * other[index];
    line[index] += factor * other[index];
  }
  return total;
}

} // namespace

NDPVC_WIDE double dot(const double *a, const double *b, int size) {
  double total = 0.0;
#pragma omp simd reduction(+ : total)
  for (int index = 0; index < size; ++index)
    total += a[index] * b[index];
  return total;
}

namespace {
// Lines are padded with zeros to whole vectors.
int padded(int size) { return (size + 7) / 8 * 8; }
} // namespace

void Inverse::clear(int size) {
  size_ = size;
  stride_ = padded(size + size / 8 + 8);
  cells_.assign(std::size_t(stride_) * stride_, 0.0);
}

Inverse &Inverse::operator=(const Inverse &other) {
  size_ = other.size_;
  stride_ = other.stride_;
  cells_.resize(other.cells_.size());
  std::copy(other.line(0), other.line(size_), line(0));
  return *this;
}

// Gauss-Jordan elimination in place, with the largest pivot of each line.
bool Inverse::invert(std::int64_t &work) {
  const int width = padded(size_);
  std::vector<int> column_of(size_), order(size_), count(size_);
  std::vector<char> used(size_, false);
  for (int index = 0; index < size_; ++index) {
    order[index] = index;
    count[index] = size_ - std::count(line(index), line(index) + size_, 0.0);
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return count[a] < count[b]; });
  for (const int index : order) {
    double *pivot_line = line(index), largest = kSmallestPivot;
    int column = -1;
    for (int other = 0; other < size_; ++other)
      if (std::abs(pivot_line[other]) > largest && !used[other])
        largest = std::abs(pivot_line[column = other]);
    if (column < 0)
      return false;
    used[column] = true;
    column_of[index] = column;
    const double reciprocal = 1.0 / pivot_line[column];
    pivot_line[column] = 1.0;
    for (int other = 0; other < size_; ++other)
      pivot_line[other] *= reciprocal;
    for (int other = 0; other < size_; ++other) {
      const double factor = line(other)[column];
      if (other == index || factor == 0.0)
        continue;
      line(other)[column] = 0.0;
      if (std::abs(factor) > kNegligible) {
        add_scaled(line(other), -factor, pivot_line, width);
        work += size_ / 4;
      }
    }
    work += 4 * size_;
  }
  // Line i now belongs to the column column_of[i], and column column_of[j] to the line j.
  const std::vector<double> mixed(line(0), line(size_));
  for (int index = 0; index < size_; ++index) {
    const double *from = mixed.data() + std::size_t(index) * stride_;
    double *to = line(column_of[index]);
    for (int other = 0; other < size_; ++other)
      to[other] = from[column_of[other]];
  }
  return true;
}

void Inverse::grow() {
  if (size_ == stride_) {
    Inverse roomier;
    roomier.clear(size_);
    for (int index = 0; index < size_; ++index)
      std::copy_n(line(index), size_, roomier.line(index));
    *this = roomier;
  }
  std::fill_n(line(size_++), stride_, 0.0);
}

void Inverse::shrink(int line_index, int column_index) {
  const int last = --size_;
  if (line_index != last)
    std::copy_n(line(last), last + 1, line(line_index));
  for (int index = 0; index < last; ++index) {
    line(index)[column_index] = line(index)[last];
    line(index)[last] = 0.0;
  }
}

void Inverse::add_line(int index, double factor, double *sum) const {
  add_scaled(sum, factor, line(index), padded(size_));
}

void Inverse::multiply_and_update(const double *vector, const double *shares, double *products,
                                  std::int64_t &work) {
  nonzeros_.clear();
  for (int index = 0; index < size_; ++index)
    if (vector[index] != 0.0)
      nonzeros_.push_back(index);
  const int width = padded(size_), count = static_cast<int>(nonzeros_.size());
  work += std::int64_t{size_} * (4 + std::min(count, size_ / 6));
  for (int index = 0; index < size_; ++index) {
    double *cells = line(index);
    const double share = shares[index];
    if (8 * count > size_) {
      products[index] =
          share == 0.0 ? dot(cells, vector, width) : dot_then_add(cells, -share, vector, width);
      continue;
    }
    double total = 0.0;
    for (const int other : nonzeros_) {
      total += cells[other] * vector[other];
      cells[other] -= share * vector[other];
    }
    products[index] = total;
  }
}

} // namespace ndpvc::tree
