// Puts the JavaScript under `runtime/` into single files: scripts for Node, and pages that need no server.
#pragma once

#include "ceuc/json.hpp"

#include <string>

namespace ceuc::wasm {

/// An embedded ES module and all that it imports, as one classic script. Each import and each `export` must stand at
/// the start of one line, no import may rename, and none may await at its top level.
std::string bundleScript(llvm::StringRef path);

struct Page {
  std::string title;
  /// Embedded files, after `page/page.css`.
  std::vector<llvm::StringRef> styles;
  llvm::StringRef script;
  /// What the script's `pageData()` gives.
  Json data;
};
std::string writePage(const Page& page);

/// What stands for the module in a page of the user's own.
inline constexpr llvm::StringLiteral pageMarker = "<!-- ceuc -->";
/// An import map that makes the host library `ceu`, and the module's bytes the default of `ceu/program`.
std::string importMapFor(llvm::StringRef moduleBytes);

} // namespace ceuc::wasm
