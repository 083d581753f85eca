#pragma once

#include <fmt/core.h>

#include <opencv2/core.hpp>
#include <string>
#include <vector>

namespace formtally {

// Writes a PDF as copiers do: each page as it comes, and the list of pages last. Pages are the size of a
// test card, a point for each pixel.
class PdfBuilder {
 public:
  // These return a reference, such as "3 0 R".
  std::string add(const std::string& object) {
    offsets_.push_back(file_.size());
    file_ += fmt::format("{} 0 obj\n{}\nendobj\n", offsets_.size() + kReserved, object);
    return fmt::format("{} 0 R", offsets_.size() + kReserved);
  }

  std::string add_stream(const std::string& entries, const std::string& data) {
    return add(fmt::format("<< {} /Length {} >>\nstream\n{}\nendstream", entries, data.size(), data));
  }

  std::string add_image(cv::Size size, const std::string& entries, const std::string& data) {
    return add_stream(
        fmt::format("/Subtype /Image /Width {} /Height {} {}", size.width, size.height, entries), data);
  }

  std::string add_grey(const cv::Mat& grey, const std::string& entries = "") {
    const cv::Mat whole = grey.clone();
    return add_image(grey.size(), "/ColorSpace /DeviceGray /BitsPerComponent 8 " + entries,
                     {whole.ptr<char>(), whole.total()});
  }

  // `objects` names what the content draws, as in "/A 3 0 R".
  PdfBuilder& add_page(const std::string& content, const std::string& objects,
                       const std::string& entries = "") {
    const std::string box = entries.find("/MediaBox") == std::string::npos ? "/MediaBox [0 0 123 160]" : "";
    kids_ += add(fmt::format("<< /Type /Page /Parent 2 0 R /Contents {} /Resources << /XObject << {} >> "
                             "/Font << /F << /Type /Font "
                             "/Subtype /Type1 /BaseFont /Helvetica >> >> >> {} {} >>",
                             add_stream("", content), objects, box, entries)) +
             " ";
    ++count_;
    return *this;
  }

  std::string bytes() const {
    std::string file = file_;
    std::string table = fmt::format("xref\n0 {}\n0000000000 65535 f \n", offsets_.size() + kReserved + 1);
    for (const std::string& object :
         {std::string("1 0 obj\n<< /Type /Catalog /Pages 2 0 R >>\nendobj\n"),
          fmt::format("2 0 obj\n<< /Type /Pages /Count {} /Kids [{}] >>\nendobj\n", count_, kids_)}) {
      table += fmt::format("{:010} 00000 n \n", file.size());
      file += object;
    }
    for (const size_t offset : offsets_) table += fmt::format("{:010} 00000 n \n", offset);
    return file + table +
           fmt::format("trailer\n<< /Size {} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n",
                       offsets_.size() + kReserved + 1, file.size());
  }

 private:
  static constexpr int kReserved = 2;
  std::string file_ = "%PDF-1.7\n";
  std::vector<size_t> offsets_;
  std::string kids_;
  int count_ = 0;
};

// Draws image /A over the whole page.
inline const std::string kWholePage = "q 123 0 0 160 0 0 cm /A Do Q ";

}  // namespace formtally
