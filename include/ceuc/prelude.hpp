// The prelude: run-time support that all backends share, written in Céu under `runtime/prelude/`.
//
//   Prelude lists{*this, "waiters"};                        a member of a pass, for runtime/prelude/waiters.ceu
//   make<Evaluate>(lists.call("List_Push", {list, waiter}))
//
// A file is compiled when a pass first asks for something in it. What is asked for, and whatever that uses, joins the
// program as a `Function`, a `Record` or a `Var`, unless an earlier pass has put it there. Its symbols are `internal`,
// so text dumps leave it out. The pass's output language needs the forms of `PreludeForms`.
//
// A file holds `data` with no subtypes and no defaults, variables with no initialiser (reached through `outer`), and
// `code/call`s. Those use numbers, booleans, pointers, `data` by value, `if`, plain `loop`, `break` and `escape`. No
// check is added, so their operators must keep the rules in `forms/low.hpp`.
// A call of `_ceu_reallocate`, `_ceu_free` or `_ceu_move` is the `HostCall` of that name, and other natives stay.
// A `data` named `Tceu_x` is the record that the C runtime declares as `tceu_x`.
#pragma once

#include "ceuc/forms/low.hpp"
#include "ceuc/language.hpp"
#include "ceuc/rewriter.hpp"

#include <llvm/ADT/StringMap.h>

#include <functional>

namespace ceuc {

/// What prelude routines are made of, beside the common and native forms.
using PreludeForms = Forms<Record, RecordType, Function, Return, Call, HostCall>;

class Prelude {
public:
  /// `file` has no folder and no extension. Asking for a name that it lacks is a fault in the pass.
  Prelude(Rewriter& owner, llvm::StringRef file) : pass(owner), fileName(file) {}

  /// The symbol of a function, a record or a variable.
  Symbol* symbol(llvm::StringRef name);
  /// A `Call`. Each argument is cast to the type of its parameter.
  const Exp* call(llvm::StringRef function, List<Exp> arguments);
  /// A `RecordType`.
  const Type* type(llvm::StringRef record);
  Symbol* field(llvm::StringRef record, llvm::StringRef name);

private:
  const Stmt* declaration(llvm::StringRef name);

  Rewriter& pass;
  llvm::StringRef fileName;
  /// The prelude's declarations that the program has, by name.
  llvm::StringMap<const Stmt*> linked;
  bool searched = false;
};

/// Passes cannot reach the frontend, so the driver fills this in.
struct PreludeHooks {
  static constexpr const char* key = "prelude";
  /// The embedded file at this path, in the language `Typed`.
  std::function<const Program*(Compilation&, llvm::StringRef path)> understand;
};

} // namespace ceuc
