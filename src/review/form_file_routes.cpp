#include <fmt/core.h>

#include <opencv2/imgproc.hpp>

#include "base/text.h"
#include "batch/enroll.h"
#include "intake/pictures.h"
#include "intake/scan_file.h"
#include "learn/propose_options.h"
#include "review/secrets.h"
#include "review/views.h"

namespace formtally {
namespace {

constexpr int kMostBlankPages = 40;
constexpr double kUsualSheet = 290;  // Millimetres, between Letter and A4: for a picture that has no dpi.
constexpr int kBlankPixels = 1800;

Json boxes_view(const std::vector<Box>& boxes) {
  Json list = Json::array();
  for (const Box& box : boxes) list.push_back(view_of(box));
  return list;
}

// Adds the page's picture to the blank, and gives what is proposed for it.
Json add_blank_page(UploadedBlank& blank, const Page& page) {
  const int longest = std::max(page.grey.cols, page.grey.rows);
  const double mm_per_pixel = page.dpi ? kMmPerInch / *page.dpi : kUsualSheet / longest;
  const double width = page.grey.cols * mm_per_pixel;
  const Proposal proposal = propose_options(page.grey, width);
  Json view = {{"url", fmt::format("/picture/blank?id={}&page={}", blank.id, blank.pictures.size())},
               {"width", width},
               {"height", page.grey.rows * mm_per_pixel},
               {"marking", proposal.marking == Marking::circle ? "circle" : "checkbox"},
               {"candidates", boxes_view(proposal.candidates)},
               {"items", Json::array()}};
  for (const auto& item : proposal.items) view["items"].push_back(boxes_view(item));
  cv::Mat picture;
  const double scale = std::min(1.0, 1.0 * kBlankPixels / longest);
  cv::resize(page.grey, picture, {}, scale, scale, cv::INTER_AREA);
  blank.pictures.push_back(encode_jpeg(picture));
  return view;
}

Reply post_blank(Call& call) {
  const auto blank = std::make_shared<UploadedBlank>();
  blank->id = new_secret();
  blank->file = blank->folder.path() / "blank";
  write_file(blank->file, call.request.body);
  const auto refuse = [&](const std::string& cause) {
    throw Refusal(400, fmt::format("{}: {}", printable(call.request.parameter("name")), cause));
  };
  const ScanFile file(blank->file);
  if (!file.failure().empty()) refuse(file.failure());
  if (file.page_count() > kMostBlankPages) {
    refuse(fmt::format("it has {} pages. Give one blank copy of the form, not a stack.", file.page_count()));
  }
  Json pages = Json::array();
  for (int number = 1; number <= file.page_count(); ++number) {
    const Page page = file.page(number, Detail::full);
    if (!page.failure.empty()) refuse(page.failure);
    pages.push_back(add_blank_page(*blank, page));
  }
  call.workspace.blanks.add(blank);
  return json_reply({{"id", blank->id}, {"pages", pages}});
}

Reply post_form_file(Call& call) {
  std::vector<std::shared_ptr<const UploadedBlank>> blanks;
  EnrollRequest request{.form_text = call.text("text")};
  for (const std::string& id : call.body.at("blanks").get<std::vector<std::string>>()) {
    blanks.push_back(call.workspace.blanks.find(id));
    request.blanks.push_back(blanks.back()->file);
  }
  const Enrolled enrolled = enroll(call.study, request);
  call.workspace.rereading.request();
  return json_reply({{"notes", enrolled.notes}});
}

}  // namespace

std::vector<Route> form_file_routes() {
  return {{Verb::upload, "/api/blank", post_blank}, {Verb::post, "/api/form-file", post_form_file}};
}

}  // namespace formtally
