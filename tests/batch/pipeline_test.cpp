#include "batch/pipeline.h"

#include <gtest/gtest.h>

#include <future>
#include <numeric>

#include "base/error.h"

namespace formtally {
namespace {

TEST(Pipeline, ConcludesInOrderThoughTasksEndOutOfOrder) {
  std::promise<void> last_ran;
  std::vector<int> concluded;
  int given = 0;
  run_in_order(3, [&]() -> std::optional<Task> {
    if (given == 20) return std::nullopt;
    return [&, number = given++]() -> Conclusion {
      // Only a pipeline that runs ahead on other threads gets past this.
      if (number == 0) last_ran.get_future().wait();
      if (number == 19) last_ran.set_value();
      return [&, number] { concluded.push_back(number); };
    };
  });
  std::vector<int> in_order(20);
  std::iota(in_order.begin(), in_order.end(), 0);
  EXPECT_EQ(concluded, in_order);
}

TEST(Pipeline, NothingAfterAFailedTaskIsConcluded) {
  int given = 0;
  int latest = -1;
  const auto next = [&]() -> std::optional<Task> {
    return [&, number = given++]() -> Conclusion {
      if (number == 5) throw Unfinished("disk full");
      return [&, number] { latest = number; };
    };
  };
  EXPECT_THROW(run_in_order(2, next), Unfinished);
  EXPECT_LT(latest, 5);
}

}  // namespace
}  // namespace formtally
