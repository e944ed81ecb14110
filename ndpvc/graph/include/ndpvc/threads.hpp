// Runs a job on several threads at once.
#pragma once

#include <exception>
#include <thread>
#include <vector>

namespace ndpvc {

// Calls `job` with each number below `threads`, with 0 on this thread, and waits for all. If one
// throws, so does this. Link with CMake's Threads::Threads.
template <class Job> void on_threads(int threads, Job job) {
  std::vector<std::exception_ptr> failures(threads);
  const auto guarded = [&](int number) {
    try {
      job(number);
    } catch (const std::exception &) {
      failures[number] = std::current_exception();
    }
  };
  std::vector<std::thread> others;
  for (int number = 1; number < threads; ++number) {
    try {
      others.emplace_back(guarded, number);
    } catch (const std::exception &) {
      failures[number] = std::current_exception();
    }
  }
  guarded(0);
  for (std::thread &thread : others)
    thread.join();
  for (const std::exception_ptr &failure : failures)
    if (failure)
      std::rethrow_exception(failure);
}

} // namespace ndpvc
