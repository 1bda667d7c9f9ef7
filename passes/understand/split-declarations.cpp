// split-declarations: Surface -> SingleDeclarations
//
//   var int a = 1, b;     ==>     var int a;
//                                 a = 1;
//                                 var int b;
//
// From here on a first assignment is an assignment like any other, so one rule serves both.
// Inside a `data` nothing runs: there the initialiser becomes the field's default.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct SplitDeclarations : Pass<Surface, SingleDeclarations> {
  using Pass::Pass;

  const Stmt* rewrite(const Declarations& declarations) { return splice(declarations.each); }
  const Stmt* rewrite(const Initialized& initialized) {
    return splice({initialized.declaration, initialized.initializer});
  }

  const Stmt* rewrite(const Data& data) {
    Stmts fields;
    Stmts defaults;
    for (const Stmt* statement : data.fields) {
      const At at(*this, statement->loc);
      if (is<Var>(statement)) {
        fields.push_back(statement);
      } else if (is<Assign>(statement) && !fields.empty()) {
        defaults.push_back(make<FieldDefault>(declaredBy(fields.back()), the<Assign>(statement).value));
      } else {
        error(here, "field-default", "the default of a field is an expression, as nothing runs inside a `data`");
      }
    }
    return make<Data>(data.name, data.parent, data.abstract, data.number, fields, defaults);
  }
};

} // namespace

CEU_PASS(SplitDeclarations, "split-declarations", "Gives each name a declaration of its own, apart from its value.");

} // namespace ceuc
