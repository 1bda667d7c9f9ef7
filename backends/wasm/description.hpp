// The custom sections `ceu.interface` and `ceu.debug`, which docs/webassembly.md defines.
#pragma once

#include "backends/wasm/module.hpp"
#include "ceuc/json.hpp"
#include "ceuc/layout.hpp"

#include <llvm/ADT/StringMap.h>

namespace ceuc::wasm {

inline constexpr int interfaceVersion = 1;

/// The name of a scalar type in the interface, such as `s32` or `string`.
std::string scalarName(const Type* type);

class Description {
public:
  Description(const Sources& known, const Program& described) : sources(known), program(described), layout(described) {}

  /// Each gives the number by which the module tells the host of a site. Equal sites share one.
  int64_t errorSite(Loc loc, llvm::StringRef text);
  int64_t awaitSite(Loc loc);
  /// `element` is that of a vector, as the header of one on the heap does not say it.
  int64_t variableSite(Loc loc, llvm::StringRef name, const Type* type, const Type* element);

  std::vector<CustomSection> sections();

private:
  struct Sites {
    std::vector<Json> entries;
    llvm::StringMap<int64_t> numbers;

    int64_t add(const Json& entry);
  };

  Json positionOf(Loc loc) const;
  Json describe(const Type* type, const Type* element = nullptr);
  Json describe(const Record& record, const Type* element);
  template <class Event> Json events();

  const Sources& sources;
  const Program& program;
  Layout layout;
  Sites errors;
  Sites awaits;
  Sites variables;
};

} // namespace ceuc::wasm
