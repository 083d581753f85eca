#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

namespace formtally {

// The texts of the codes in a piece of a scan, however they are turned.
std::vector<std::string> read_barcodes(const cv::Mat& grey, double px_per_mm);

// The texts of the large QR codes on a whole page.
std::vector<std::string> read_large_qr_codes(const cv::Mat& grey);

}  // namespace formtally
