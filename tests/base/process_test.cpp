#include "base/process.h"

#include <gtest/gtest.h>

#include <csignal>

namespace formtally {
namespace {

TEST(Process, PassesArgumentsAsTheyAre) {
  const ProcessResult result = run_process({"printf", "%s|", "$HOME; two words", "*"});
  EXPECT_TRUE(result.ok());
  EXPECT_EQ(result.output, "$HOME; two words|*|");
}

TEST(Process, MovesMoreThanAPipeHoldsBothWays) {
  const std::string input(3 << 20, 'x');
  EXPECT_TRUE(run_process({"cat"}, {.input = input}).output == input);
}

TEST(Process, SurvivesAChildThatIgnoresItsInput) {
  EXPECT_TRUE(run_process({"true"}, {.input = std::string(1 << 20, 'x')}).ok());
}

TEST(Process, ReportsStatusAndErrors) {
  const ProcessResult result =
      run_process({"sh", "-c", "echo $WORD >&2; exit 7"}, {.environment = {"WORD=no"}});
  EXPECT_EQ(result.outcome(), "exited with status 7");
  EXPECT_EQ(result.errors, "no\n");
}

TEST(Process, ReportsASignal) {
  const ProcessResult result = run_process({"sh", "-c", "kill -TERM $$"});
  EXPECT_EQ(result.ending, Ending::signalled);
  EXPECT_EQ(result.code, SIGTERM);
}

TEST(Process, ReportsAMissingProgram) {
  EXPECT_EQ(run_process({"formtally-no-such-program"}).outcome(),
            "could not be started: No such file or directory");
  EXPECT_EQ(run_process({}).ending, Ending::not_started);
}

TEST(Process, EndsAChildThatSleepsOrSpinsTooLong) {
  EXPECT_EQ(run_process({"sleep", "600"}, {.seconds = 0.1}).ending, Ending::timed_out);
  EXPECT_EQ(run_process({"sh", "-c", "while :; do :; done"}, {.seconds = 0.1}).ending, Ending::timed_out);
}

TEST(Process, StopsWhenAsked) {
  const std::atomic<bool> stop = true;
  EXPECT_EQ(run_process({"sleep", "600"}, {.stop = &stop}).ending, Ending::stopped);
}

TEST(Process, CapsTheOutputThatItKeeps) {
  const ProcessResult result = run_process({"head", "-c", "500000", "/dev/zero"}, {.max_output = 10});
  EXPECT_TRUE(result.ok());
  EXPECT_EQ(result.output.size(), 10U);
}

}  // namespace
}  // namespace formtally
