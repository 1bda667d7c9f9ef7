// The table that the build writes from the files under `runtime/`.
#pragma once

#include <span>
#include <string_view>

namespace ceuc {

struct EmbeddedFile {
  std::string_view path;
  std::string_view text;
};

std::span<const EmbeddedFile> embeddedFiles();

} // namespace ceuc
