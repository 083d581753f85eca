#pragma once

#include <gtest/gtest.h>

#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "base/files.h"
#include "intake/scan_file.h"

namespace formtally {

// A small page in black and white with no symmetry. Each `number` gives another.
cv::Mat test_card(int number = 0);

// The mean difference in grey levels, or 255 for another size.
double difference(const cv::Mat& a, const cv::Mat& b);

// Files are written by ImageMagick, qpdf and the like, which share no code of ours.
class FileTest : public testing::Test {
 protected:
  std::string path(const std::string& name) const { return folder_.path() / name; }
  std::string put(const std::string& name, std::string_view bytes) const;

  // The program's output. The words of `command` are split at spaces.
  static std::string tool(const std::string& command, const std::string& input = {});

  // `picture` as ImageMagick writes it with `options`.
  static std::string converted(const cv::Mat& picture, const std::string& options, const std::string& format);

  // Test cards 0, 1, ... as one file.
  std::string stack(int pages, const std::string& options = "-compress Group4") const;

  // The pages of a file, or one failed page for a file that has none.
  std::vector<Page> pages_of(std::string_view bytes, Detail detail = Detail::reading) const;
  Page only_page(std::string_view bytes, Detail detail = Detail::reading) const;

 private:
  TempFolder folder_;
};

}  // namespace formtally
