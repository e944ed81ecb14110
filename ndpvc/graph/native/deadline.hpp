// When to stop: a point in time, and a flag that another thread can raise.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <memory>
#include <stdexcept>

namespace ndpvc {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Thrown by a routine that has no partial answer to give.
struct Expired : std::runtime_error {
  Expired() : std::runtime_error("the deadline passed") {}
};

class Deadline {
public:
  explicit Deadline(double seconds = kInfinity)
      : end_(now() + seconds), cancelled_(std::make_shared<std::atomic<bool>>(false)) {}

  // A deadline at most `seconds` away that is cancelled together with this one.
  Deadline within(double seconds) const {
    Deadline sooner = *this;
    sooner.end_ = std::min(end_, now() + seconds);
    return sooner;
  }

  void cancel() { *cancelled_ = true; }
  double remaining() const { return *cancelled_ ? 0.0 : std::max(0.0, end_ - now()); }
  bool expired() const { return remaining() <= 0.0; }

private:
  static double now() {
    const auto time = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(time).count();
  }

  double end_;
  std::shared_ptr<std::atomic<bool>> cancelled_;
};

// Lets a hot loop watch a deadline without reading the clock at every step.
class Watch {
public:
  explicit Watch(Deadline deadline) : deadline_(std::move(deadline)) {}
  bool expired() { return expired_ = expired_ || (++steps_ % 64 == 0 && deadline_.expired()); }

private:
  Deadline deadline_;
  unsigned steps_ = 0;
  bool expired_ = false;
};

} // namespace ndpvc
