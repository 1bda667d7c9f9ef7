// Spells types and expressions.
#pragma once

#include "backends/c/unit.hpp"

#include <string>

namespace ceuc::c {

/// How tightly a piece of C binds. Binary operators share two levels, as C compilers want parentheses between the rest.
enum class Binding : uint8_t { Loose, Logical, Comparison, Arithmetic, Prefix, Postfix };

struct Spelled {
  std::string text;
  Binding binding = Binding::Postfix;

  /// The text, in parentheses if it binds more loosely.
  std::string within(Binding least) && { return binding < least ? "(" + text + ")" : std::move(text); }
};

class Expressions {
public:
  /// With `standardTypes`, numbers have the names of `<stdint.h>`, and not Céu's.
  explicit Expressions(const Unit& owner, bool standardTypes = false) : unit(owner), standard(standardTypes) {}

  /// `int* name`. With no name it is a type, as a cast has it.
  std::string declaration(const Type* type, const std::string& name = "");
  /// `(u8 _1, int _2)`, the parameters that take the values of an event.
  std::string parametersFor(const Event& event);
  /// A value that C converts to its type anyway, as on the right of `=`.
  std::string value(const Exp* exp) { return spell(exp, false).text; }
  std::string values(List<Exp> exps);
  /// A value that has its type in C too.
  std::string operand(const Exp* exp, Binding least) { return spell(exp, true).within(least); }
  /// Native code, with the Céu values that it names.
  std::string native(List<Exp> pieces);
  /// The `tceu_trace` of a position.
  std::string trace(Loc loc) const;

  /// The functions and globals that have been named so far.
  llvm::DenseSet<const Symbol*> used;

private:
  Spelled spell(const Exp* exp, bool exact);
  Spelled spellPlace(const Exp* exp);
  Spelled spellCall(const Exp* exp);
  Spelled number(const Exp* exp, bool exact);
  Spelled integer(const IntLiteral& literal, bool exact);
  Spelled unary(const Unary& node);
  Spelled binary(const Binary& node);
  Spelled wrapping(const Exp* exp);
  Spelled cast(const Cast& node, bool exact);
  Spelled convert(const Type* to, Spelled value);
  Spelled member(const Exp* base, llvm::StringRef name);
  Spelled hostCall(const HostCall& call);
  std::string reached(const Exp* base, Binding least);
  std::string forC(const Exp* exp, Binding least);
  std::string nameOf(const Symbol* symbol);

  const Unit& unit;
  bool standard;
};

/// Native text as C takes it: `##define` is `#define`, and `\\` at the end of a line is `\`.
std::string withDirectives(llvm::StringRef code);

} // namespace ceuc::c
