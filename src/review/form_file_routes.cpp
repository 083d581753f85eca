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

// Adds the page's picture to the draft, and gives what is proposed for it.
Json add_draft_page(Draft& draft, const Page& page) {
  const int longest = std::max(page.grey.cols, page.grey.rows);
  const double mm_per_pixel = page.dpi ? kMmPerInch / *page.dpi : kUsualSheet / longest;
  const double width = page.grey.cols * mm_per_pixel;
  const Proposal proposal = propose_options(page.grey, width);
  Json view = {{"url", fmt::format("/picture/blank?id={}&page={}", draft.id, draft.pictures.size())},
               {"width", width},
               {"height", page.grey.rows * mm_per_pixel},
               {"marking", proposal.marking == Marking::circle ? "circle" : "checkbox"},
               {"candidates", boxes_view(proposal.candidates)},
               {"items", Json::array()}};
  for (const auto& item : proposal.items) view["items"].push_back(boxes_view(item));
  cv::Mat picture;
  const double scale = std::min(1.0, 1.0 * kBlankPixels / longest);
  cv::resize(page.grey, picture, {}, scale, scale, cv::INTER_AREA);
  draft.pictures.push_back(encode_jpeg(picture));
  return view;
}

Reply post_blank(Call& call) {
  const auto draft = std::make_shared<Draft>();
  draft->id = new_secret();
  draft->file = draft->folder.path() / "blank";
  write_file(draft->file, call.request.body);
  const auto refuse = [&](const std::string& cause) {
    throw Refusal(400, fmt::format("{}: {}", printable(call.request.parameter("name")), cause));
  };
  const ScanFile file(draft->file);
  if (!file.failure().empty()) refuse(file.failure());
  if (file.page_count() > kMostBlankPages) {
    refuse(fmt::format("it has {} pages. Give one blank copy of the form, not a stack.", file.page_count()));
  }
  Json pages = Json::array();
  for (int number = 1; number <= file.page_count(); ++number) {
    const Page page = file.page(number, Detail::full);
    if (!page.failure.empty()) refuse(page.failure);
    pages.push_back(add_draft_page(*draft, page));
  }
  call.workspace.drafts.add(draft);
  return json_reply({{"id", draft->id}, {"pages", pages}});
}

Reply post_form_file(Call& call) {
  std::vector<std::shared_ptr<const Draft>> drafts;
  EnrollRequest request{.form_text = call.text("text")};
  for (const std::string& id : call.body.at("blanks").get<std::vector<std::string>>()) {
    drafts.push_back(call.workspace.drafts.find(id));
    request.blanks.push_back(drafts.back()->file);
  }
  const Enrolled enrolled = enroll(call.study, request);
  call.workspace.rereader.request();
  return json_reply({{"notes", enrolled.notes}});
}

}  // namespace

std::vector<Route> form_file_routes() {
  return {{Verb::upload, "/api/blank", post_blank}, {Verb::post, "/api/form-file", post_form_file}};
}

}  // namespace formtally
