// What the passes over one program share.
#pragma once

#include "ceuc/diagnostics.hpp"
#include "ceuc/node.hpp"
#include "ceuc/options.hpp"

#include <llvm/ADT/StringMap.h>
#include <llvm/Support/Allocator.h>

#include <array>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ceuc {

class Registry;

/// One value of each type that is asked for, made on first use. `T::key` names it.
class Attachments {
public:
  template <class T> T& get() {
    auto& slot = values[T::key];
    if (!slot) {
      slot = std::make_shared<T>();
    }
    return *static_cast<T*>(slot.get());
  }
  template <class T> const T* find() const {
    const auto found = values.find(T::key);
    return found == values.end() ? nullptr : static_cast<const T*>(found->second.get());
  }

private:
  llvm::StringMap<std::shared_ptr<void>> values;
};

/// Owns the program's nodes and symbols.
struct Compilation {
  /// Applies the `-W` options to `diagnostics`.
  Compilation(const Registry& known, Options chosen);

  /// `--backend`, or else the one that the extension of `-o` belongs to, or else `c`.
  llvm::StringRef backendName() const;

  const Registry& registry;
  Options options;
  Sources sources;
  Diagnostics diagnostics;
  /// Nodes and their lists. Between two passes `runPipeline` may replace it, if it is told so.
  llvm::BumpPtrAllocator arena;
  /// Symbols, text and sets of forms, which never move.
  llvm::BumpPtrAllocatorImpl<llvm::MallocAllocator, size_t{1} << 16U> lastingArena;
  /// One more than the largest `Symbol::id`.
  uint32_t symbolCount = 0;
  /// What the pass that is running has counted, for `--stats`.
  std::map<std::string, int64_t, std::less<>> counters;
  /// For what can be worked out again, such as a parsed prelude. A dump loses it, and it may be cleared between two
  /// passes, so no pass may leave a decision here.
  Attachments caches;
  /// The types that have no fields to speak of, which `Builder` makes once.
  std::array<const Type*, 18> simpleTypes{};
  /// The sets of forms that recent nodes have, by their hash, for `Builder` to share.
  std::vector<const FormSet*> recentForms;
};

} // namespace ceuc
