// Threads, and the caller's chance to interrupt.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

#include "sidesway/run.hpp"

namespace sidesway {

// Passes calls on to Run::poll, but seldom enough that they cost nothing.
class Poller {
 public:
  explicit Poller(const Run& run) : poll_(run.poll) {}
  void operator()();

 private:
  std::function<void()> poll_;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

// Calls task(index) for each index below `tasks`. If tasks throw, the exception of the lowest index
// is rethrown, whatever the thread count. Threads last for one call, so there is no pool for a fork to break.
void parallel_for(const Run& run, std::size_t tasks, const std::function<void(std::size_t)>& task);

}  // namespace sidesway
