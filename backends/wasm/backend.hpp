// The WebAssembly backend: docs/webassembly.md.
#pragma once

#include "backends/wasm/module.hpp"
#include "ceuc/json.hpp"
#include "ceuc/registry.hpp"

namespace ceuc::wasm {

/// The module of a program in `Flat`. Its instructions name the compilation's text, so that must outlive it.
Module translate(const Compilation& compilation, const Program& program);

/// The user's files, as `[{name, text}]`.
Json describeSources(const Sources& sources);

/// Runs a module under Node as the options of `--run` say, and gives the exit status.
llvm::Expected<int> runModule(llvm::StringRef bytes, const Options& options);

} // namespace ceuc::wasm

namespace ceuc {
void addWasmBackend(Registry& registry);
}
