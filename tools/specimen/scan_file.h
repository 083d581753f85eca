#pragma once

#include <filesystem>
#include <memory>
#include <opencv2/core/mat.hpp>

namespace formtally::specimen {

// A file as a scanner writes it, by its extension: .tif (G4 pages, black and white), .pdf (JPEG pages)
// or .jpg (one page).
class ScanFile {
 public:
  static std::unique_ptr<ScanFile> create(const std::filesystem::path& path);
  virtual ~ScanFile() = default;

  virtual void add(const cv::Mat& page, double dpi) = 0;
  virtual void close() = 0;
};

}  // namespace formtally::specimen
