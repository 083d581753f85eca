#include <algorithm>
#include <unordered_set>
#include <vector>

#include "intake/common/bad_file.h"
#include "intake/common/bytes.h"
#include "intake/decoder/formats.h"
#include "intake/decoder/tiff_page.h"
#include "intake/limits.h"

namespace formtally {
namespace {

// The chain of pages is followed here, since libtiff takes quadratic time to jump about in it.
class TiffFile : public Document {
 public:
  explicit TiffFile(Source source) : source_(std::move(source)) {
    const std::string header = source_.read(0, 16);
    endian_ = header.starts_with('M') ? Endian::big : Endian::little;
    const bool big_tiff = number_at(header, 2, 2, endian_) == 43;
    offset_bytes_ = big_tiff ? 8 : 4;
    count_bytes_ = big_tiff ? 8 : 2;
    follow_chain(number_at(header, offset_bytes_, offset_bytes_, endian_));
    if (directories_.empty()) throw cut_short("TIFF");
    drop_previews();
  }

  int page_count() const override { return static_cast<int>(directories_.size()) + (tail_lost_ ? 1 : 0); }

  EncodedPage page(int index, Detail) override {
    if (index >= static_cast<int>(directories_.size())) throw_lost_tail();
    std::string header = source_.read(0, offset_bytes_);
    for (int i = 0; i < offset_bytes_; ++i) {
      const int byte = endian_ == Endian::little ? i : offset_bytes_ - 1 - i;
      header += static_cast<char>(directories_[index].offset >> 8 * byte);
    }
    return decode_tiff_page(source_, header);
  }

 private:
  struct Directory {
    uint64_t offset = 0;
    uint64_t width = 0;
    bool preview = false;
  };

  void follow_chain(uint64_t offset) {
    constexpr uint64_t kMostEntries = 4096;
    const size_t entry_bytes = 4 + 2 * offset_bytes_;
    std::unordered_set<uint64_t> seen;
    while (offset != 0) {
      const uint64_t entries = number_at(source_.read(offset, count_bytes_), 0, count_bytes_, endian_);
      if (entries == 0 || entries > kMostEntries || !seen.insert(offset).second) break;
      const std::string table = source_.read(offset + count_bytes_, entries * entry_bytes + offset_bytes_);
      if (table.size() < entries * entry_bytes) break;
      if (directories_.size() == kMaxFilePages) throw too_many_pages();
      directories_.push_back({.offset = offset});
      for (size_t i = 0; i < entries; ++i) note_entry(std::string_view(table).substr(i * entry_bytes));
      if (table.size() < entries * entry_bytes + offset_bytes_) break;
      offset = number_at(table, entries * entry_bytes, offset_bytes_, endian_);
    }
    tail_lost_ = offset != 0;
  }

  void note_entry(std::string_view entry) {
    enum Tag { kSubfileType = 254, kWidth = 256 };
    enum Type { kShort = 3, kLong = 4 };
    const uint64_t tag = number_at(entry, 0, 2, endian_);
    const uint64_t type = number_at(entry, 2, 2, endian_);
    const uint64_t value = number_at(entry, 4 + offset_bytes_,
                                     type == kShort  ? 2
                                     : type == kLong ? 4
                                                     : 8,
                                     endian_);
    if (tag == kSubfileType) directories_.back().preview = (value & 1) != 0;
    if (tag == kWidth) directories_.back().width = value;
  }

  // Some writers mark real pages as previews too, so only a much smaller one is believed.
  void drop_previews() {
    uint64_t widest = 0;
    for (const Directory& directory : directories_) widest = std::max(widest, directory.width);
    std::erase_if(directories_, [&](const Directory& directory) {
      return directory.preview && directory.width < widest - widest / 3;
    });
  }

  Source source_;
  Endian endian_ = Endian::little;
  int offset_bytes_ = 0;
  int count_bytes_ = 0;
  std::vector<Directory> directories_;
  bool tail_lost_ = false;
};

}  // namespace

std::unique_ptr<Document> open_tiff(const Source& source) { return std::make_unique<TiffFile>(source); }

}  // namespace formtally
