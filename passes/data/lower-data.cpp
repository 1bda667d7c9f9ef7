// lower-data: NoOptions -> NoData
//
//   data Point with            struct Point with        // `tceu_data_Point` in C
//       var int x;      ==>        var int x;
//   end                        end
//
// The passes before have taken away all that made a `data` more than a record: subtypes, defaults, constructors and
// deep copies. Of two types with one name, in different blocks, C knows only the first.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"
#include "passes/data/names.hpp"

#include <llvm/ADT/StringSet.h>

namespace ceuc {
namespace {

using namespace data;

struct LowerData : Pass<NoOptions, NoData> {
  using Pass::Pass;

  const Type* rewrite(const DataType& type) { return make<RecordType>(type.data); }

  const Stmt* rewrite(const Data& data) {
    data.name->kind = SymbolKind::Record;
    const std::string external = "tceu_data_" + nameInC(*data.name);
    return make<Record>(data.name, RecordKind::Struct, data.fields,
                        externalNames.insert(external).second ? external : "");
  }

  llvm::StringSet<> externalNames;
};

} // namespace

CEU_PASS(LowerData, "lower-data", "Turns each data into a record that C knows by name.");

} // namespace ceuc
