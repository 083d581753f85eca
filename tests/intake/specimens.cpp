#include "intake/specimens.h"

#include <fstream>
#include <sstream>

#include "base/process.h"
#include "intake/pictures.h"

namespace formtally {

cv::Mat test_card(int number) {
  cv::Mat card(160, 123, CV_8U, cv::Scalar(255));
  card({8, 8, 64, 16}) = 0;
  card({8, 8, 16, 96}) = 0;
  card({56, 48 + 24 * (number % 4), 48, 24}) = 0;
  return card;
}

double difference(const cv::Mat& a, const cv::Mat& b) {
  return a.size() == b.size() ? cv::norm(a, b, cv::NORM_L1) / static_cast<double>(a.total()) : 255;
}

std::string FileTest::put(const std::string& name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string FileTest::tool(const std::string& command, const std::string& input) {
  std::vector<std::string> words;
  std::istringstream text(command);
  for (std::string word; text >> word;) words.push_back(word);
  const ProcessResult result = run_process(words, {.input = input, .environment = {"OMP_NUM_THREADS=1"}});
  EXPECT_TRUE(result.ok()) << command << " " << result.outcome() << ": " << result.errors;
  return result.output;
}

std::string FileTest::converted(const cv::Mat& picture, const std::string& options,
                                const std::string& format) {
  return tool("convert png:- " + options + " " + format + ":-", encode_png(picture));
}

std::string FileTest::stack(int pages, const std::string& options) const {
  std::string command = "convert";
  for (int i = 0; i < pages; ++i) command += " " + put(std::to_string(i) + ".png", encode_png(test_card(i)));
  return tool(command + " " + options + " tiff:-");
}

std::vector<Page> FileTest::pages_of(std::string_view bytes, Detail detail) const {
  const ScanFile file(put("scan", bytes));
  std::vector<Page> pages{file.page(1, detail)};
  for (int number = 2; number <= file.page_count(); ++number) pages.push_back(file.page(number, detail));
  return pages;
}

Page FileTest::only_page(std::string_view bytes, Detail detail) const {
  const std::vector<Page> pages = pages_of(bytes, detail);
  EXPECT_EQ(pages.size(), 1U);
  return pages[0];
}

}  // namespace formtally
