#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

namespace formtally {

// The last few values by key. Each is made once, however many threads ask for it meanwhile.
template <typename Value>
class Recent {
 public:
  explicit Recent(size_t size) : size_(size) {}

  template <typename Make>
  Value get(const std::string& key, const Make& make) {
    std::unique_lock lock(mutex_);
    auto found = std::find_if(entries_.begin(), entries_.end(), [&](const auto& e) { return e->key == key; });
    if (found == entries_.end()) found = entries_.insert(found, std::make_shared<Entry>(key));
    entries_.splice(entries_.begin(), entries_, found);
    if (entries_.size() > size_) entries_.pop_back();
    const std::shared_ptr<Entry> entry = entries_.front();
    lock.unlock();
    const std::lock_guard making(entry->mutex);
    if (!entry->value) entry->value = make();
    return *entry->value;
  }

 private:
  struct Entry {
    explicit Entry(std::string name) : key(std::move(name)) {}
    std::string key;
    std::mutex mutex;
    std::optional<Value> value;
  };

  size_t size_;
  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> entries_;
};

}  // namespace formtally
