// The formats that `--dump-format` takes beside `text`, `diff` and `ir`.
#pragma once

#include "ceuc/compilation.hpp"

#include <llvm/ADT/StringMap.h>
#include <llvm/Support/Error.h>

#include <functional>
#include <string>

namespace ceuc {

struct Program;

/// `registry.hooks<DumpFormats>().writers["dot"] = ...`. With no `--dump-after`, such a format gets the checked
/// program.
struct DumpFormats {
  static constexpr const char* key = "dump-formats";
  using Writer = std::function<llvm::Expected<std::string>(Compilation&, const Program&, llvm::StringRef afterPass)>;
  llvm::StringMap<Writer> writers;
};

} // namespace ceuc
