// Cuts a batch of stories into blocks, shares them among threads, and deals with bad values.
#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

#include "buffer.hpp"
#include "check.hpp"
#include "kernels.hpp"
#include "parallel.hpp"
#include "sidesway/story.hpp"
#include "story/block.hpp"

namespace sidesway {
namespace {

constexpr std::size_t task_columns = 1U << 16U;
constexpr std::array<const char*, 5> input_names{"EI", "L", "P", "r_lower", "r_upper"};
constexpr std::array<Range, 5> input_ranges{range::positive, range::positive, range::moderate,
                                            range::fraction, range::fraction};

StoryColumns as_columns(const std::array<const double*, 5>& data, std::ptrdiff_t skip = 0) {
  return {data[0] + skip, data[1] + skip, data[2] + skip, data[3] + skip, data[4] + skip};
}

std::size_t count_stories(const StoryBatch& batch) {
  std::size_t stories = 1;
  for (const std::size_t extent : batch.shape) stories *= extent;
  return stories;
}

void check_layout(const StoryBatch& batch, std::size_t stories) {
  for (std::size_t input = 0; input < 5; ++input) {
    if (batch.inputs[input].strides.size() != batch.shape.size() + 1) {
      throw std::invalid_argument(std::string(input_names[input]) + " needs a stride for each axis");
    }
    if (batch.inputs[input].data == nullptr && stories > 0 && batch.columns > 0) {
      throw std::invalid_argument(std::string(input_names[input]) + " is null");
    }
  }
  if (batch.bracing.data != nullptr && batch.bracing.strides.size() != batch.shape.size()) {
    throw std::invalid_argument("bracing needs a stride for each axis of the batch");
  }
  const std::int64_t* offsets = batch.offsets;
  if (offsets == nullptr) return;
  if (batch.shape.size() != 1) throw std::invalid_argument("with offsets, the batch has one axis");
  if (offsets[0] != 0)
    throw std::invalid_argument("offsets must start at 0, not " + std::to_string(offsets[0]));
  if (offsets[stories] != static_cast<std::int64_t>(batch.columns)) {
    throw std::invalid_argument("offsets must end at the number of columns, " +
                                std::to_string(batch.columns) + ", not " + std::to_string(offsets[stories]));
  }
  const std::int64_t* fall = std::is_sorted_until(offsets, offsets + stories + 1);
  if (fall != offsets + stories + 1) {
    throw std::invalid_argument("offsets must not decrease, but story " + std::to_string(fall - offsets - 1) +
                                " runs from " + std::to_string(fall[-1]) + " to " + std::to_string(fall[0]));
  }
}

// One thread's buffers, and its way through the stories.
class Worker {
 public:
  Worker(const StoryBatch& batch, const StoryOptions& options, const Kernels& kernels, double* factor,
         std::int32_t* column)
      : batch_(batch), options_(options), kernels_(kernels), factor_(factor), column_(column) {
    block_.method = options.method;
    for (std::size_t input = 0; input < 5; ++input) packed_[input] = is_packed(batch.inputs[input]);
  }

  void solve(std::size_t first, std::size_t last) {
    for (; first < last; first += block_.stories) {
      lay_out(first, last);
      read(first);
      kernels_.story_block(block_, result_);
      finish(first);
    }
  }

 private:
  // Whether the input's stories lie end to end in memory.
  bool is_packed(const Strided& input) const {
    if (input.strides.back() != 1 && batch_.columns > 1) return false;
    if (batch_.offsets != nullptr) return true;
    auto expected = static_cast<std::ptrdiff_t>(batch_.columns);
    for (std::size_t axis = batch_.shape.size(); axis-- > 0;) {
      if (batch_.shape[axis] > 1 && input.strides[axis] != expected) return false;
      expected *= static_cast<std::ptrdiff_t>(batch_.shape[axis]);
    }
    return true;
  }

  const double* story_data(const Strided& input, std::size_t story) const {
    const double* data = input.data;
    for (std::size_t axis = batch_.shape.size(); axis-- > 1;) {
      data += input.strides[axis] * static_cast<std::ptrdiff_t>(story % batch_.shape[axis]);
      story /= batch_.shape[axis];
    }
    return batch_.shape.empty() ? data : data + input.strides[0] * static_cast<std::ptrdiff_t>(story);
  }

  std::int64_t first_column(std::size_t story) const {
    return batch_.offsets != nullptr ? batch_.offsets[story]
                                     : static_cast<std::int64_t>(story * batch_.columns);
  }

  // Takes as many stories as fit in a block.
  void lay_out(std::size_t first, std::size_t last) {
    origin_ = first_column(first);
    total_ = batch_.offsets != nullptr ? static_cast<std::int64_t>(batch_.columns)
                                       : first_column(count_stories(batch_));
    const int most = static_cast<int>(std::min<std::size_t>(block_stories, last - first));
    block_.start[0] = 0;
    int s = 0;
    for (; s < most; ++s) {
      const std::int64_t end = first_column(first + s + 1);
      // Another thread could have written to the offsets since they were checked.
      if (origin_ < 0 || end < origin_ + block_.start[s] || end > total_) {
        throw std::invalid_argument("offsets changed while they were being read");
      }
      if (s > 0 && end - origin_ > block_columns) break;
      block_.start[s + 1] = end - origin_;
    }
    block_.stories = s;
    if (block_.start[s] > std::numeric_limits<std::int32_t>::max()) {
      throw std::invalid_argument(story_name(first) + " has more than 2147483647 columns");
    }
  }

  void read(std::size_t first) {
    const int stories = block_.stories;
    const std::ptrdiff_t columns = block_.start[stories];
    const std::size_t padded = columns + static_cast<std::size_t>(stories) * widest_vector;
    if (padded > capacity_) {
      capacity_ = padded + padded / 2;
      buffer_ = Buffer(capacity_ * (scratch_values + 5));
      block_.scratch = buffer_.data();
    }

    std::array<const double*, 5> ahead{};
    for (std::size_t input = 0; input < 5; ++input) {
      const Strided& array = batch_.inputs[input];
      if (packed_[input]) {
        data_[input] = array.data + origin_;
        ahead[input] = data_[input] + std::min<std::int64_t>(columns, total_ - origin_ - columns);
        continue;
      }
      double* copy = buffer_.data() + capacity_ * (scratch_values + input);
      const std::ptrdiff_t stride = array.strides.back();
      for (int s = 0; s < stories; ++s) {
        const std::ptrdiff_t start = block_.start[s];
        const double* from = batch_.offsets != nullptr ? array.data + (origin_ + start) * stride
                                                       : story_data(array, first + s);
        for (std::ptrdiff_t i = start; i < block_.start[s + 1]; ++i) copy[i] = from[(i - start) * stride];
      }
      ahead[input] = data_[input] = copy;
    }
    block_.columns = as_columns(data_);
    block_.ahead = as_columns(ahead);

    const Strided& bracing = batch_.bracing;
    for (int s = 0; s < stories && bracing.data != nullptr; ++s)
      block_.bracing[s] = *story_data(bracing, first + s);
  }

  void finish(std::size_t first) {
    for (int s = 0; s < block_.stories; ++s) {
      const bool doubtful = result_.suspect || !(block_.bracing[s] >= 0);
      const bool swayed = (result_.swayed >> s & 1U) != 0;
      const StoryResult result = swayed && !doubtful ? StoryResult{result_.factor[s], -1} : settle(first, s);
      factor_[first + s] = result.factor;
      if (column_ != nullptr) column_[first + s] = result.column;
    }
  }

  StoryResult settle(std::size_t first, int s) const {
    if (!is_valid(first, s)) return {not_a_number, -1};
    if ((result_.swayed >> s & 1U) != 0) return {result_.factor[s], -1};
    const StoryColumns columns = as_columns(data_, block_.start[s]);
    const std::ptrdiff_t count = block_.start[s + 1] - block_.start[s];
    if ((result_.capped >> s & 1U) != 0) return most_slender(columns, count);
    return solve_story(columns, count, block_.bracing[s], options_.method, block_.scratch);
  }

  bool is_valid(std::size_t first, int s) const {
    const std::ptrdiff_t start = block_.start[s];
    const std::ptrdiff_t end = block_.start[s + 1];
    if (start == end) {
      if (options_.nan_if_bad) return false;
      throw std::invalid_argument(story_name(first + s) + " has no columns");
    }
    for (std::ptrdiff_t i = start; i < end && result_.suspect; ++i) {
      for (std::size_t input = 0; input < 5; ++input) {
        if (within(data_[input][i], input_ranges[input])) continue;
        if (options_.nan_if_bad) return false;
        reject(story_name(first + s) + ", column " + std::to_string(i - start) + ": " + input_names[input],
               data_[input][i], input_ranges[input]);
      }
    }
    if (within(block_.bracing[s], range::not_negative)) return true;
    if (options_.nan_if_bad) return false;
    reject(story_name(first + s) + ": bracing", block_.bracing[s], range::not_negative);
  }

  // "story 3", or "story (1, 2)" in a batch of several axes.
  std::string story_name(std::size_t story) const {
    if (batch_.shape.size() < 2) return "story " + std::to_string(story);
    std::string index;
    for (std::size_t axis = batch_.shape.size(); axis-- > 0; story /= batch_.shape[axis]) {
      index.insert(0, (axis > 0 ? ", " : "") + std::to_string(story % batch_.shape[axis]));
    }
    return "story (" + index + ")";
  }

  const StoryBatch& batch_;
  const StoryOptions& options_;
  const Kernels& kernels_;
  double* factor_;
  std::int32_t* column_;
  std::array<bool, 5> packed_{};
  std::array<const double*, 5> data_{};
  Buffer buffer_;  // the kernel's scratch, then a copy of each input that is not packed
  std::size_t capacity_ = 0;
  std::int64_t origin_ = 0;  // the block's first column in the batch
  std::int64_t total_ = 0;
  StoryBlock block_{};
  BlockResult result_{};
};

}  // namespace

void story_buckling(const StoryBatch& batch, const StoryOptions& options, double* factor,
                    std::int32_t* column) {
  const std::size_t stories = count_stories(batch);
  check_layout(batch, stories);
  const Kernels& kernels = selected_kernels();
  if (stories == 0) return;
  if (factor == nullptr) throw std::invalid_argument("factor is null");

  const std::size_t columns = batch.offsets != nullptr ? batch.columns / stories : batch.columns;
  const std::size_t task_stories = task_columns / (columns + widest_vector) + 1;
  parallel_for(options.run, (stories + task_stories - 1) / task_stories, [&](std::size_t task) {
    Worker(batch, options, kernels, factor, column)
        .solve(task * task_stories, std::min(stories, (task + 1) * task_stories));
  });
}

void story_effective_lengths(const StoryBatch& batch, const double* factor, double* K) {
  if (batch.offsets == nullptr) throw std::invalid_argument("offsets is null");
  const std::size_t stories = count_stories(batch);
  check_layout(batch, stories);
  if (batch.columns > 0 && (factor == nullptr || K == nullptr)) {
    throw std::invalid_argument(K == nullptr ? "K is null" : "factor is null");
  }
  for (std::size_t s = 0; s < stories; ++s) {
    for (std::int64_t i = batch.offsets[s]; i < batch.offsets[s + 1]; ++i) {
      std::array<double, 5> v{};
      for (std::size_t input = 0; input < 5; ++input) {
        v[input] = batch.inputs[input].data[i * batch.inputs[input].strides.back()];
        // A story with a bad value may have been let through with a factor of NaN.
        if (within(v[input], input_ranges[input]) || std::isnan(factor[s])) continue;
        reject("story " + std::to_string(s) + ", column " + std::to_string(i - batch.offsets[s]) + ": " +
                   input_names[input],
               v[input], input_ranges[input]);
      }
      if (factor[s] < 0) reject("story " + std::to_string(s) + ": factor", factor[s], range::not_negative);
      K[i] = story_effective_length(v[0], v[1], v[2], v[3], v[4], factor[s]);
    }
  }
}

}  // namespace sidesway
