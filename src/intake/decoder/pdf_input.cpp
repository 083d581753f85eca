#include "intake/decoder/pdf_input.h"

#include <algorithm>
#include <stdexcept>

namespace formtally {
namespace {

class PdfInput : public InputSource {
 public:
  PdfInput(Source source, std::string ending)
      : source_(std::move(source)),
        ending_(std::move(ending)),
        size_(source_.size() + static_cast<int64_t>(ending_.size())) {}

  const std::string& getName() const override { return name_; }
  qpdf_offset_t tell() override { return position_; }
  void rewind() override { position_ = 0; }
  void unreadCh(char) override { position_ = std::max<int64_t>(position_ - 1, 0); }

  void seek(qpdf_offset_t offset, int whence) override {
    const int64_t origin = whence == SEEK_CUR ? position_ : whence == SEEK_END ? size_ : 0;
    int64_t target = 0;
    if (__builtin_add_overflow(origin, offset, &target) || target < 0)
      throw std::runtime_error("an offset is out of range");
    position_ = target;
  }

  size_t read(char* destination, size_t count) override {
    last_offset = std::min(position_, size_);
    size_t done = 0;
    while (done < count) {
      const size_t got = ahead().copy(destination + done, count - done);
      if (got == 0) break;
      done += got;
      position_ += static_cast<int64_t>(got);
    }
    return done;
  }

  qpdf_offset_t findAndSkipNextEOL() override {
    advance([](std::string_view block) { return block.find_first_of("\r\n"); });
    const int64_t line_end = position_;
    advance([](std::string_view block) { return block.find_first_not_of("\r\n"); });
    return line_end;
  }

 private:
  // Some of the bytes from the position on; none at the end.
  std::string_view ahead() {
    constexpr size_t kBlockBytes = 16 << 10;
    if (position_ >= size_) return {};
    if (position_ >= source_.size()) return std::string_view(ending_).substr(position_ - source_.size());
    if (position_ < block_start_ || position_ >= block_start_ + static_cast<int64_t>(block_.size())) {
      block_start_ = position_;
      block_ = source_.read(position_, kBlockBytes);
    }
    return std::string_view(block_).substr(position_ - block_start_);
  }

  template <typename Find>
  void advance(const Find& find) {
    for (std::string_view block = ahead(); !block.empty(); block = ahead()) {
      const size_t found = find(block);
      position_ += static_cast<int64_t>(std::min(found, block.size()));
      if (found != std::string_view::npos) return;
    }
    position_ = std::max(position_, size_);  // After a read error too, or qpdf would search for ever.
  }

  Source source_;
  std::string ending_;
  std::string name_;
  int64_t size_;
  int64_t position_ = 0;
  std::string block_;
  int64_t block_start_ = 0;
};

}  // namespace

std::shared_ptr<InputSource> pdf_input(const Source& source, std::string ending) {
  return std::make_shared<PdfInput>(source, std::move(ending));
}

}  // namespace formtally
