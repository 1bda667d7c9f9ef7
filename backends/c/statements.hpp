// Spells functions and their statements.
#pragma once

#include "backends/c/expressions.hpp"

#include <llvm/ADT/SmallVector.h>

namespace ceuc::c {

/// C text that is written a line at a time, with `#line` wherever the source has moved on.
class Lines {
public:
  explicit Lines(const Unit& owner) : unit(owner), always(owner.compilation.options.has("all-line-directives")) {}

  /// The next line comes from here. Unless `exactly`, it may just follow the last line that did.
  void from(Loc loc, bool exactly);
  void line(const llvm::Twine& code);
  /// Goes on at the end of the last line.
  void continueLine(const llvm::Twine& code);
  /// What follows comes from no source.
  void leaveSource();

  std::string text;
  unsigned depth = 0;

private:
  const Unit& unit;
  bool always;
  Position last;
  /// The line that the C compiler takes the next one for.
  unsigned next = 0;
};

class Statements {
public:
  Statements(Unit& owner, Expressions& expressions, Lines& lines) : unit(owner), exps(expressions), out(lines) {}

  /// Writes the definition, and gives its head, for a prototype.
  std::string function(const Function& node);

private:
  /// A loop, a labelled block or a switch, around the statement that is being written.
  struct Enclosing {
    const Stmt* statement;
    const Symbol* label;
    bool jumpedPast = false;
  };

  void markRead(const Node* tree);
  void list(const Stmt* body);
  void indented(const Stmt* body);
  void statement(const Stmt* node);
  void simple(const Stmt* node);
  void declare(const Var& variable, const Assign* first);
  void assign(const Assign& node);
  void branch(const If& node);
  void select(const Switch& node);
  void enclosed(const Stmt* node, const Symbol* label, const Stmt* body);
  void jumpPast(const Symbol* label);
  void trap(const Trap& node);
  void emit(const Event& event, List<Exp> arguments, List<Exp> targets);

  Unit& unit;
  Expressions& exps;
  Lines& out;
  llvm::SmallVector<Enclosing> enclosing;
  llvm::DenseSet<const Symbol*> read;
};

} // namespace ceuc::c
