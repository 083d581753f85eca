#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace formtally {

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }

 private:
  int fd_;
};

// A private folder, removed with all that it holds.
class TempFolder {
 public:
  explicit TempFolder(const std::filesystem::path& parent = std::filesystem::temp_directory_path());
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

// The bytes of a file that the user named. Throws UsageError.
std::string read_file(const std::filesystem::path& path);

// Writes the whole file durably or leaves the old one. Throws Unfinished.
void write_file(const std::filesystem::path& path, std::string_view bytes, unsigned mode = 0600);

// The folder that holds the running program.
std::filesystem::path program_folder();

// share/formtally of the build tree or installation that the program runs from.
std::filesystem::path data_folder();

}  // namespace formtally
