#include "outline/proximity.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vector3.hpp"

namespace sidesway::outline {
namespace {

using Cell = std::array<std::int64_t, 3>;
using Keyed = std::vector<std::pair<std::int64_t, std::int64_t>>;  // a key, and a row

// The search for nodes on members stops at this many pairs of a node and a member.
constexpr double most_slip_pairs = 2e7;

// Each index is at most 2^20.
std::int64_t key_of(const Cell& cell) { return (cell[0] << 42) + (cell[1] << 21) + cell[2]; }

// Cubes of one size. The outermost reach to infinity.
struct Grid {
  Vector3 origin;
  double size;

  // The least point lies `inset` cells inside the first.
  Grid(const std::vector<Vector3>& points, double cell_size, double inset)
      : origin{rigid, rigid, rigid}, size(cell_size) {
    for (const Vector3& point : points) {
      for (const int k : {0, 1, 2}) origin[k] = std::min(origin[k], point[k] - inset * size);
    }
  }

  std::int64_t index(double coordinate, int k) const {
    const double place = (coordinate - origin[k]) / size;
    return place > 0 ? static_cast<std::int64_t>(std::min(place, 1048576.0)) : 0;
  }

  Keyed sorted(const std::vector<Vector3>& points) const {
    Keyed keyed;
    keyed.reserve(points.size());
    for (const Vector3& p : points) {
      keyed.emplace_back(key_of({index(p[0], 0), index(p[1], 1), index(p[2], 2)}), keyed.size());
    }
    std::sort(keyed.begin(), keyed.end());
    return keyed;
  }

  // The rows in the cells that a box meets.
  void gather(const Keyed& keyed, const Vector3& a, const Vector3& b, double margin,
              std::vector<std::int64_t>& rows) const {
    Cell low{}, high{};
    for (const int k : {0, 1, 2}) {
      low[k] = index(std::min(a[k], b[k]) - margin, k);
      high[k] = index(std::max(a[k], b[k]) + margin, k);
    }
    for (std::int64_t x = low[0]; x <= high[0]; ++x) {
      for (std::int64_t y = low[1]; y <= high[1]; ++y) {
        auto at = std::lower_bound(keyed.begin(), keyed.end(), Keyed::value_type{key_of({x, y, low[2]}), 0});
        for (; at != keyed.end() && at->first <= key_of({x, y, high[2]}); ++at) rows.push_back(at->second);
      }
    }
  }
};

Pairs repeats(const Keyed& sorted) {
  Pairs pairs;
  for (std::size_t k = 1; k < sorted.size(); ++k) {
    if (sorted[k].first == sorted[k - 1].first && pairs.count++ == 0) {
      pairs = {1, sorted[k - 1].second, sorted[k].second};
    }
  }
  return pairs;
}

}  // namespace

std::vector<Contact> points_on_segments(const std::vector<Vector3>& points,
                                        const std::vector<Segment>& segments, double tolerance,
                                        double most_pairs) {
  double mean = 0;
  for (const auto& [i, j] : segments)
    mean += norm(points[j] - points[i]) / static_cast<double>(segments.size());
  // The inset keeps a regular frame's nodes off the cells' faces.
  const Grid grid(points, std::max(mean, 4 * tolerance), 0.382);
  const Keyed keyed = grid.sorted(points);

  std::vector<Contact> contacts;
  std::vector<std::int64_t> nearby;
  for (std::size_t s = 0; s < segments.size() && most_pairs > 0; ++s) {
    const Vector3& start = points[segments[s][0]];
    const Vector3 span = points[segments[s][1]] - start;
    const double length = norm(span);
    if (!(length > tolerance && std::isfinite(length))) continue;
    // A long segment is taken in steps, so that each step's box holds few cells.
    const int steps = static_cast<int>(std::ceil(length / (1.5 * grid.size)));
    const auto along = [&](int step) { return start + static_cast<double>(step) / steps * span; };
    nearby.clear();
    for (int step = 0; step < steps; ++step)
      grid.gather(keyed, along(step), along(step + 1), tolerance, nearby);
    most_pairs -= static_cast<double>(nearby.size());
    std::sort(nearby.begin(), nearby.end());
    nearby.erase(std::unique(nearby.begin(), nearby.end()), nearby.end());
    for (const std::int64_t point : nearby) {
      const Vector3 offset = points[point] - start;
      const double fraction = dot(offset, span) / (length * length);
      if (std::min(fraction, 1 - fraction) * length > tolerance &&
          norm(offset - fraction * span) <= tolerance) {
        contacts.push_back({point, static_cast<std::int64_t>(s), fraction});
      }
    }
  }
  return contacts;
}

Slips find_slips(const std::vector<Vector3>& nodes, const std::vector<Segment>& members, const bool* exempt,
                 double tolerance) {
  Slips slips;
  const auto count = static_cast<std::int64_t>(nodes.size());
  std::vector<std::int64_t> point_of(nodes.size(), -1), node_of;
  Keyed ends;
  for (std::size_t m = 0; m < members.size(); ++m) {
    const auto [i, j] = members[m];
    point_of[i] = point_of[j] = 0;
    if (!exempt[m]) ends.emplace_back(std::min(i, j) * count + std::max(i, j), m);
  }
  std::sort(ends.begin(), ends.end());
  slips.members = repeats(ends);

  std::vector<Vector3> points;
  for (std::int64_t node = 0; node < count; ++node) {
    if (point_of[node] < 0) {
      slips.loose.push_back(node);
      continue;
    }
    point_of[node] = static_cast<std::int64_t>(points.size());
    node_of.push_back(node);
    points.push_back(nodes[node]);
  }
  if (const Pairs same = repeats(Grid(points, tolerance, 0.5).sorted(points)); same.count > 0) {
    slips.nodes = {same.count, node_of[same.first], node_of[same.second]};
  }

  std::vector<Segment> segments;
  segments.reserve(members.size());
  for (const auto& [i, j] : members) segments.push_back({point_of[i], point_of[j]});
  if (const auto on = points_on_segments(points, segments, tolerance, most_slip_pairs); !on.empty()) {
    slips.contacts = {static_cast<std::int64_t>(on.size()), node_of[on[0].point], on[0].segment};
  }
  return slips;
}

Extent measure(const std::vector<Vector3>& points, const std::vector<Segment>& segments) {
  Extent extent{{}, HUGE_VAL, 0, 0};
  Vector3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high = -1.0 * low;
  extent.lengths.reserve(segments.size());
  for (const auto& [i, j] : segments) {
    const Vector3 span = points[j] - points[i];
    extent.shortest = std::min(extent.shortest, extent.lengths.emplace_back(std::sqrt(dot(span, span))));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      low[axis] = std::min({low[axis], points[i][axis], points[j][axis]});
      high[axis] = std::max({high[axis], points[i][axis], points[j][axis]});
    }
  }
  extent.lowest = low[2];
  extent.size = std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]});
  return extent;
}

}  // namespace sidesway::outline
