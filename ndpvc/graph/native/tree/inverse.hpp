// The dense inverse of a small square matrix, kept up to date while the matrix changes.
#pragma once

#include <cstdint>
#include <vector>

namespace ndpvc::tree {

class Inverse {
public:
  Inverse() = default;
  Inverse(const Inverse &other) { *this = other; }
  Inverse &operator=(const Inverse &other);

  int size() const { return size_; }
  double *line(int index) { return cells_.data() + std::size_t(index) * stride_; }
  const double *line(int index) const { return cells_.data() + std::size_t(index) * stride_; }

  // All zeros. Fill in the matrix, then call `invert`.
  void clear(int size);
  // False if the matrix is too close to singular. The contents are then useless.
  bool invert(std::int64_t &work);

  // One more line and column, of zeros.
  void grow();
  // The last line and the last column take their places.
  void shrink(int line_index, int column_index);

  // sum += factor * line.
  void add_line(int index, double factor, double *sum) const;
  // products[i] = line i times `vector`; then line i -= shares[i] * `vector`.
  void multiply_and_update(const double *vector, const double *shares, double *products,
                           std::int64_t &work);

private:
  int size_ = 0, stride_ = 0;
  std::vector<double> cells_;
  std::vector<int> nonzeros_;
};

double dot(const double *a, const double *b, int size);

} // namespace ndpvc::tree
