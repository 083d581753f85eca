#include <algorithm>
#include <qpdf/QPDFExc.hh>
#include <set>

#include "intake/common/bad_file.h"
#include "intake/decoder/formats.h"
#include "intake/decoder/pdf_input.h"
#include "intake/decoder/pdf_objects.h"
#include "intake/decoder/pdf_page.h"
#include "intake/limits.h"

namespace formtally {
namespace {

// qpdf keeps each object that it has read, so it is started afresh after this many pages.
constexpr int kPagesBetweenRestarts = 500;

// A file that is cut short has lost its trailer, without which qpdf will not search it for objects.
constexpr const char* kSpareTrailer =
    "\nendobj\ntrailer\n<< /Size 1 /Root << /Type /Catalog /Pages << /Kids [] >> >> >>\n";

bool ends_abruptly(const Source& source) {
  constexpr int64_t kTailBytes = 64 << 10;
  const std::string tail = source.read(std::max<int64_t>(source.size() - kTailBytes, 0), kTailBytes);
  const size_t end = tail.rfind("%%EOF");
  return end == std::string::npos || tail.find(" obj", end) != std::string::npos;
}

// qpdf would make what it can of an object that breaks off, such as a page without its picture.
Source without_broken_object(const Source& source) {
  constexpr int64_t kBlockBytes = 1 << 20;
  constexpr std::string_view kEnd = "endobj";
  for (int64_t end = source.size(); end > 0; end -= kBlockBytes) {
    const int64_t start = std::max<int64_t>(end - kBlockBytes, 0);
    const std::string block = source.read(start, kBlockBytes + kEnd.size());
    const size_t found = block.rfind(kEnd);
    if (found == std::string::npos) continue;
    if (block.find("trailer", found) != std::string::npos) break;
    return source.first(start + static_cast<int64_t>(found + kEnd.size()));
  }
  return source;
}

bool has_lost_annotation(const QPDFObjectHandle& page) {
  std::vector<QPDFObjectHandle> annotations = elements(entry(page, "/Annots"));
  return is_dead_link(page, "/Annots") ||
         std::any_of(annotations.begin(), annotations.end(), [](QPDFObjectHandle& annotation) {
           return annotation.isNull() || is_dead_link(annotation, "/AP") ||
                  is_dead_link(entry(annotation, "/AP"), "/N");
         });
}

class PdfFile : public Document {
 public:
  explicit PdfFile(const Source& source)
      : cut_(ends_abruptly(source)), source_(cut_ ? without_broken_object(source) : source) {
    try {
      start();
      catalog_ = pdf_->getTrailer().getKey("/Root").getObjGen();
      list_page_tree();
      // An update that was being appended breaks off, and the older pages are all that is listed.
      tail_lost_ = cut_ && !pdf_->isLinearized();
    } catch (const BadFile&) {
      throw;
    } catch (const QPDFExc& error) {
      if (error.getErrorCode() == qpdf_e_password) {
        throw BadFile(
            "the PDF is locked with a password. Save a copy without one, as with qpdf --decrypt "
            "--password=...");
      }
      if (error.getErrorCode() == qpdf_e_unsupported) throw unsupported("this PDF's encryption");
      pages_.clear();
    } catch (const std::runtime_error&) {
      pages_.clear();
    }
    if (pages_.empty()) salvage();
  }

  int page_count() const override { return static_cast<int>(pages_.size()) + (tail_lost_ ? 1 : 0); }

  EncodedPage page(int index, Detail detail) override {
    if (index >= static_cast<int>(pages_.size())) throw_lost_tail();
    try {
      QPDFObjectHandle page = visit(pages_[index]);
      if (!page.isDictionary()) throw damaged("PDF", "this page is missing from the file");
      // In a sound file a dead link is a deleted annotation. Here it may be an answer, or its correction.
      if (repaired_ && has_lost_annotation(page))
        throw damaged("PDF", "a mark drawn on this page is missing");
      return read_pdf_page(page, pdf_->getObjectByObjGen(catalog_), detail);
    } catch (const QPDFExc& error) {
      throw damaged("PDF", error.getMessageDetail());
    }
  }

 private:
  void start(const char* ending = "") {
    pdf_ = std::make_unique<QPDF>();
    pdf_->setSuppressWarnings(true);
    pdf_->processInputSource(pdf_input(source_, ending));
    visits_ = 0;
  }

  // The object lasts until the next visit.
  QPDFObjectHandle visit(const QPDFObjGen& id) {
    // Opening a damaged file means searching all of it, which is too slow to repeat.
    for (const QPDFExc& warning : pdf_->getWarnings())
      repaired_ |= warning.getMessageDetail() == "file is damaged";
    if (++visits_ > kPagesBetweenRestarts && !repaired_) start();
    return pdf_->getObjectByObjGen(id);
  }

  void add_page(const QPDFObjGen& id) {
    if (pages_.size() == kMaxFilePages) throw too_many_pages();
    pages_.push_back(id);
  }

  void list_page_tree() {
    QPDFObjectHandle root = entry(pdf_->getObjectByObjGen(catalog_), "/Pages");
    if (!entry(root, "/Kids").isArray()) return;
    std::vector<QPDFObjGen> pending;
    const auto queue_kids = [&](QPDFObjectHandle node) {
      std::vector<QPDFObjectHandle> kids = node.getKey("/Kids").getArrayAsVector();
      if (kids.size() > kMaxFilePages) throw too_many_pages();
      std::reverse(kids.begin(), kids.end());
      for (const QPDFObjectHandle& kid : kids) pending.push_back(kid.getObjGen());
    };
    std::set<QPDFObjGen> branches{root.getObjGen()};
    queue_kids(root);
    while (!pending.empty()) {
      const QPDFObjGen id = pending.back();
      pending.pop_back();
      QPDFObjectHandle node = visit(id);
      if (!entry(node, "/Kids").isArray()) {
        add_page(id);
      } else if (branches.insert(id).second) {
        queue_kids(node);
      }
    }
  }

  // Copiers write the list of pages last. Without it, the pages are taken in the order of the file.
  void salvage() {
    repaired_ = true;
    std::vector<std::pair<qpdf_offset_t, QPDFObjGen>> loose;
    try {
      start(kSpareTrailer);
      for (QPDFObjectHandle& object : pdf_->getAllObjects()) {
        if (object.isDictionaryOfType("/Catalog")) catalog_ = object.getObjGen();
        if (object.isDictionaryOfType("/Page"))
          loose.emplace_back(object.getParsedOffset(), object.getObjGen());
      }
    } catch (const std::runtime_error&) {
      loose.clear();
    }
    if (loose.empty()) throw cut_ ? cut_short("PDF") : damaged("PDF", "no page was found in it");
    list_page_tree();
    tail_lost_ = pages_.empty() && cut_;
    if (!pages_.empty()) return;
    std::sort(loose.begin(), loose.end());
    for (const auto& found : loose) add_page(found.second);
  }

  bool cut_;
  Source source_;
  std::unique_ptr<QPDF> pdf_;
  int visits_ = 0;
  bool repaired_ = false;
  QPDFObjGen catalog_;
  std::vector<QPDFObjGen> pages_;
  bool tail_lost_ = false;
};

}  // namespace

std::unique_ptr<Document> open_pdf(const Source& source) { return std::make_unique<PdfFile>(source); }

}  // namespace formtally
