// The entry point of a plugin, for `--load-plugin`:
//
//   CEU_PLUGIN(registry) { registry.pass(passMine); }
#pragma once

#include "ceuc/abi.hpp"
#include "ceuc/registry.hpp"

/// The plugin refers to a symbol named for the public headers, so the loader refuses it if it was built with others.
#define CEU_PLUGIN(registry)                                                                                           \
  extern "C" {                                                                                                         \
  [[gnu::visibility("default")]] extern const int* const ceucPluginAbi;                                                \
  const int* const ceucPluginAbi = &CEUC_ABI_SYMBOL;                                                                   \
  [[gnu::visibility("default")]] void ceucPlugin(::ceuc::Registry&);                                                   \
  }                                                                                                                    \
  void ceucPlugin(::ceuc::Registry&(registry))
