// Writes a plugin's folder, for `ceuc new-pass` and `ceuc exercise`.
#pragma once

#include "ceuc/registry.hpp"

#include <map>
#include <string>

namespace ceuc {

/// Texts by their name: of files by their path in a folder, or of what stands for each `@KEY@` in a template.
using Texts = std::map<std::string, std::string>;

/// An embedded template, with its keys replaced.
std::string fillTemplate(llvm::StringRef path, const Texts& values);
/// Builds `NAME.cpp` as `NAME.so` against this `ceuc`, with a target `check` that runs the lit tests in `test/`.
std::string pluginCMakeLists(llvm::StringRef name);
/// `my-pass` gives `MyPass`.
std::string classNameOf(llvm::StringRef name);
/// The public header that declares a core language, such as `ceuc/languages/desugar.hpp`.
std::string headerOf(const Registry& registry, const Language& language);

/// Refuses a folder that holds anything already, and leaves nothing behind if it fails.
llvm::Error writeFolder(llvm::StringRef path, const Texts& files);

} // namespace ceuc
