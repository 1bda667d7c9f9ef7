// The page's dumps and outputs. Most lines outlive many passes, so each is held once: see runtime/explorer/data.d.ts.
#pragma once

#include "backends/wasm/module.hpp"
#include "ceuc/json.hpp"
#include "ceuc/node.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>

#include <tuple>

namespace ceuc::explorer {

/// `FILE:LINE`, or nothing for a position outside the user's files.
std::string placeOf(const Sources& sources, Loc loc);

class Listings {
public:
  /// Each gives the number of the listing, which is that of an earlier one if the two are equal.
  size_t addTree(const Node& tree, const Sources& sources);
  size_t addSource(const Sources& sources);
  /// Each `#line` directive gives its place to the lines up to the next.
  size_t addC(llvm::StringRef text, const Sources& sources);
  size_t addWat(const wasm::Text& wat, const Sources& sources);
  size_t addNothing() { return finish(); }

  void writeTo(Json& data) const;

private:
  struct Pool {
    std::vector<std::string> all{""};
    llvm::StringMap<unsigned> numbers{{"", 0}};

    unsigned add(llvm::StringRef text);
  };

  void addLine(llvm::StringRef text, llvm::StringRef place);
  size_t finish();

  Pool texts;
  Pool places;
  std::vector<unsigned> lines;
  llvm::DenseMap<std::tuple<unsigned, unsigned, unsigned>, int> lineNumbers;
  std::vector<std::vector<int>> listings;
  std::vector<int> current;
  int previousLine = 0;
};

} // namespace ceuc::explorer
