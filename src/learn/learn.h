#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "form/catalog.h"
#include "form/layout.h"
#include "learn/printed_page.h"

// Learning has two steps: read_printed_page for each picture, then assemble for the pages of one printing.

namespace formtally {

// What one page says of itself, for deciding which pages to assemble together.
struct PageClaim {
  // The templates that it may be a page of, likeliest first. None for a page of anything else.
  std::vector<std::string> templates;
  std::vector<std::string> items;   // Those whose headings it bears, under the first template, in order.
  std::vector<std::string> fields;  // Likewise. A score sheet has fields and no items.
};

PageClaim claim_of(const PrintedPage& page, const Catalog& catalog);

// How unlike two pages are in type size, indents and line spacing: under 1 when they may be of one printing.
double style_distance(const PrintedPage& a, const PrintedPage& b, const Catalog& catalog);

struct AssembleOptions {
  std::string template_id;  // Empty to have it recognised.
  // An item that fails the checks gets a `doubt`, and items on no page given are left out of the layout.
  bool lenient = false;
};

struct Printing {
  Layout layout;
  std::vector<cv::Mat> pictures;      // The clean picture of each layout page.
  std::vector<int> sources;           // For each layout page, its index among the pages given.
  std::vector<std::string> problems;  // Why it must not be used, in plain words. None when it may be.
  std::vector<std::string> notes;     // What a person should know, such as a field that was not found.
};

// Makes a layout of one printing's pages, given in any order. Blank backs are left out.
Printing assemble(const std::vector<PrintedPage>& pages, const Catalog& catalog,
                  const AssembleOptions& options = {});

// From the layout's places and pictures, so the same blank gives the same id.
std::string layout_id(Layout layout, const std::vector<cv::Mat>& pictures);

// The pages side by side with their options and fields outlined and named, in BGR.
cv::Mat draw_layout(const Layout& layout, const std::vector<cv::Mat>& pictures);

}  // namespace formtally
