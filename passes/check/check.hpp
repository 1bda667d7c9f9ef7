// What the checks share.
#pragma once

#include "ceuc/analyses.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <string>

namespace ceuc {
inline namespace checks {

/// A check that goes from statement to statement. Its rules say in which order, and look at expressions themselves.
struct StatementCheck : Pass<Typed> {
  using Pass::Pass;

  void visit(const Stmt* statement) { translate(statement); }
  void visitAll(List<Stmt> statements) {
    for (const Stmt* statement : statements) {
      visit(statement);
    }
  }
  /// Visits the statements inside one, and gives it back, as a rule must.
  const Stmt* visitChildren(const Stmt& statement) {
    forEachSubstatement(statement, [this](const Stmt& child) { visit(&child); });
    return &statement;
  }
  /// Warnings about a program with errors are more often wrong than useful. Those that `-Werror` made do not count.
  bool hasErrors() const;

  /// The statement's first line: for one with a body, where a message should point.
  Loc headOf(const Node& statement) const;
  /// The word that the user began the statement with, in backquotes: `await`, `par/or`, an extension's `for`.
  std::string wordFor(const Stmt& statement) const;
};

/// Keeps the searches for a warning linear in the size of the program. Once it is spent, no more is found.
class Effort {
public:
  explicit Effort(const ControlFlow& flow) : left(100'000 + 10 * static_cast<int64_t>(flow.steps.size())) {}
  bool spend(std::size_t steps = 1) { return (left -= static_cast<int64_t>(steps)) > 0; }

private:
  int64_t left;
};

/// The symbol's name in backquotes.
std::string quoted(const Symbol* symbol);
/// Whether a message may name it: the user wrote its declaration.
inline bool isUsers(const Symbol* symbol) { return symbol != nullptr && !symbol->generated && !symbol->internal; }
/// Whether its body runs apart from where it stands: a code, the body of an output, an interrupt's.
inline bool isRoutine(const Node* node) { return is<Code, OutputBody, Interrupt>(node); }
/// The label that a statement defines, or that a jump aims at.
Symbol* labelOf(const Stmt& statement);
/// The variable that a location is part of, or that a pointer leads from; or null.
const Symbol* rootVariable(const Exp* exp);
/// Without the conversions that `infer-types` wrote.
const Exp* asWritten(const Exp* exp);
/// Whether a variable of the type has no value until it is assigned.
bool needsInitialization(const Type* type);

} // namespace checks
} // namespace ceuc
