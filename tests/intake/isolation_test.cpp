#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>

#include "base/error.h"
#include "intake/pdf_builder.h"
#include "intake/specimens.h"

namespace formtally {
namespace {

using testing::HasSubstr;

class Isolation : public FileTest {
 protected:
  ~Isolation() override { ::setenv("PATH", real_path_.c_str(), 1); }

  // Sends a signal to each decoder that this test program has started, and counts them.
  static int signal_decoders(int signal) {
    int found = 0;
    for (const auto& process : std::filesystem::directory_iterator("/proc")) {
      pid_t pid = 0;
      pid_t parent = 0;
      std::string name;
      std::string state;
      std::ifstream(process.path() / "stat") >> pid >> name >> state >> parent;
      if (parent == ::getpid() && name.starts_with("(formtally-dec"))
        found += ::kill(pid, signal) == 0 ? 1 : 0;
    }
    return found;
  }

  // Pages that need the renderer, which is replaced by `script`.
  std::string drawn_by(const std::string& script, int pages = 1) {
    std::filesystem::permissions(put("pdftoppm", "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
    ::setenv("PATH", (path("") + ":" + real_path_).c_str(), 1);
    PdfBuilder pdf;
    for (int i = 0; i < pages; ++i) pdf.add_page("0 0 5 5 re f", "");
    return put("drawn.pdf", pdf.bytes());
  }

 private:
  std::string real_path_ = std::getenv("PATH");
};

TEST_F(Isolation, ADecoderThatWasKilledIsReplaced) {
  const ScanFile file(put("stack.tif", stack(2)));
  ASSERT_GT(signal_decoders(SIGKILL), 0);
  EXPECT_EQ(difference(file.page(2).grey, test_card(1)), 0);
}

TEST_F(Isolation, ADecoderThatHangsCostsOnePage) {
  const ScanFile file(put("stack.tif", stack(2)), {.seconds_a_page = 0.5});
  ASSERT_GT(signal_decoders(SIGSTOP), 0);
  EXPECT_THAT(file.page(1).failure, HasSubstr("time limit of 0.5 seconds"));
  signal_decoders(SIGCONT);
  EXPECT_EQ(difference(file.page(2).grey, test_card(1)), 0);
}

TEST_F(Isolation, ARendererThatCrashesIsThePagesFault) {
  EXPECT_THAT(ScanFile(drawn_by("kill -KILL $$")).page(1).failure, HasSubstr("crashed on it twice"));
}

TEST_F(Isolation, AFileThatKeepsHangingIsGivenUp) {
  const ScanFile file(drawn_by("exec sleep 600", 4), {.seconds_a_page = 0.3});
  for (int page = 1; page <= 3; ++page) EXPECT_THAT(file.page(page).failure, HasSubstr("time limit of 0.3"));
  EXPECT_THAT(file.page(4).failure, HasSubstr("not tried"));
}

TEST_F(Isolation, AnInterruptIsNotThePagesFault) {
  std::atomic<bool> stop = false;
  const ScanFile file(drawn_by("exec sleep 600"), {.stop = &stop});
  stop = true;
  EXPECT_THROW(file.page(1), Unfinished);
  EXPECT_THROW(ScanFile(drawn_by("kill -TERM $$")).page(1), Unfinished);
}

TEST_F(Isolation, AMissingRendererIsNotThePagesFault) {
  const ScanFile file(drawn_by(""));
  ::setenv("PATH", path("nowhere").c_str(), 1);
  EXPECT_THAT([&] { file.page(1); }, testing::ThrowsMessage<Unfinished>(HasSubstr("install poppler-utils")));
}

}  // namespace
}  // namespace formtally
