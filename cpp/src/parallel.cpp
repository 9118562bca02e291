#include "parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace sidesway {
namespace {

std::size_t usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

std::size_t worker_count(const Run& run, std::size_t tasks) {
  if (run.threads < 0) throw std::invalid_argument("threads must not be negative");
  if (tasks < 2) return 1;
  return std::min(tasks, run.threads > 0 ? static_cast<std::size_t>(run.threads) : usable_cores());
}

}  // namespace

void Poller::operator()() {
  if (!poll_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ < std::chrono::milliseconds(50)) return;
  last_ = now;
  poll_();
}

void parallel_for(const Run& run, std::size_t tasks, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next{0};
  std::mutex mutex;
  std::exception_ptr failure;
  std::size_t failed = tasks;
  Poller poll(run);

  // Indices are taken in order, so every task below a failed one is already running and gets to finish.
  const auto work = [&](std::size_t worker) {
    for (std::size_t index = next++; index < tasks; index = next++) {
      try {
        task(index);
        if (worker == 0) poll();
      } catch (...) {
        next = tasks;
        const std::lock_guard<std::mutex> lock(mutex);
        if (index < failed) {
          failed = index;
          failure = std::current_exception();
        }
      }
    }
  };

  std::vector<std::thread> threads;
  const std::size_t workers = worker_count(run, tasks);
  for (std::size_t worker = 1; worker < workers; ++worker) {
    try {
      threads.emplace_back(work, worker);
    } catch (const std::exception&) {
      break;  // the threads that did start share the work
    }
  }
  work(0);
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sidesway
