#include "passes/understand/signatures.hpp"

#include "ceuc/forms/surface.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

bool alike(const Type* a, const Type* b) { return holds<ErrorType>(a) || holds<ErrorType>(b) || same(a, b); }

llvm::SmallVector<const Type*, 4> typesOfFields(const Code& code) {
  llvm::SmallVector<const Type*, 4> types;
  for (const Stmt* field : code.fields) {
    if (is<Var>(field)) {
      types.push_back(the<Var>(field).type);
    }
  }
  return types;
}

bool allAlike(List<Type> a, List<Type> b) { return std::equal(a.begin(), a.end(), b.begin(), b.end(), alike); }

} // namespace

bool isDynamic(const Code& code) {
  return llvm::any_of(code.parameters, [](const Part* parameter) { return the<Parameter>(parameter).dynamic; });
}

std::string differenceOf(const Code& code, const Code& earlier,
                         llvm::function_ref<bool(const Type*, const Type*)> agree) {
  if (code.kind != earlier.kind || code.recursive != earlier.recursive) {
    return "its modifiers";
  }
  if (code.parameters.size() != earlier.parameters.size()) {
    return "the number of its parameters";
  }
  for (size_t i = 0; i < code.parameters.size(); ++i) {
    const auto& mine = the<Parameter>(code.parameters[i]);
    const auto& theirs = the<Parameter>(earlier.parameters[i]);
    const bool matches = alike(mine.type, theirs.type) || (mine.dynamic && agree(mine.type, theirs.type));
    if (mine.dynamic != theirs.dynamic || !matches) {
      return "parameter " + std::to_string(i + 1);
    }
  }
  if (!allAlike(typesOfFields(code), typesOfFields(earlier))) {
    return "its public fields";
  }
  return alike(code.type, earlier.type) ? "" : "its result";
}

} // namespace ceuc::understand
