// The code with which a module for WASI reads the values of its inputs, and writes lines of text.
#pragma once

#include "ceuc/forms/control.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/prelude.hpp"

namespace ceuc {

class WasiEvents {
public:
  explicit WasiEvents(Rewriter& owner) : pass(owner), layout(owner.program()) {}

  /// Statements that call routines of `wasi-text.ceu` and of `wasi-script.ceu`.
  const Stmt* write(llvm::StringRef routine, List<Exp> arguments = {}) { return run(text, routine, arguments); }
  const Stmt* tell(llvm::StringRef routine, List<Exp> arguments = {}) { return run(script, routine, arguments); }
  const Stmt* writeText(const llvm::Twine& characters) { return write("Text_String", {literal(characters)}); }
  /// As a trace spells it.
  const Stmt* writeValue(const Exp* value);
  const Exp* literal(const llvm::Twine& characters);
  /// A variable of `wasi-script.ceu`.
  const Exp* state(llvm::StringRef variable) { return pass.name(script.symbol(variable)); }

  /// Takes the next value of the script's line.
  const Stmt* read(const Exp* target);
  /// A call that writes an event: as a line of the trace on stdout, or of the log on stderr.
  const Stmt* log(const Symbol* event, List<Exp> values, bool isTraced);
  Symbol* define(const llvm::Twine& name, Uses parameters, List<Stmt> body);

  Rewriter& pass;
  Prelude text{pass, "wasi-text"};
  Prelude script{pass, "wasi-script"};

private:
  const Stmt* run(Prelude& file, llvm::StringRef routine, List<Exp> arguments);
  /// `is_set` and `value`, or nothing if it is no option.
  Exps partsOfOption(const Exp* value);

  Layout layout;
  llvm::DenseMap<const Symbol*, Symbol*> loggers;
};

} // namespace ceuc
