// Writes a language's grammar, from the tables of its forms.
#include "ceuc/registry.hpp"
#include "ir/sorts.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

std::string describe(const FieldInfo& field) {
  switch (field.shape) {
  case Shape::Ref: return nameOf(field.sort).str();
  case Shape::Opt: return nameOf(field.sort).str() + "?";
  case Shape::List: return nameOf(field.sort).str() + "*";
  case Shape::Def: return "Def";
  case Shape::Use: return "Use";
  case Shape::Uses: return "Use*";
  case Shape::Text: return "Text";
  case Shape::Int: return "Int";
  case Shape::Real: return "Real";
  case Shape::Flag: return "Flag";
  case Shape::Choice: break;
  }
  return "'" + llvm::join(std::vector<llvm::StringRef>(field.spellings.begin(), field.spellings.end()), "'|'") + "'";
}

void describe(const Form& form, llvm::StringRef mark, llvm::raw_ostream& out) {
  out << mark << form.name << '(';
  llvm::ListSeparator comma;
  for (const FieldInfo& field : form.fields) {
    out << comma << field.name << ": " << describe(field);
  }
  out << ")  // " << form.meaning << '\n';
}

} // namespace

std::string describeLanguage(const Language& language, bool whole) {
  std::string text;
  llvm::raw_string_ostream out(text);
  out << language.name << ": " << language.meaning << '\n';
  if (language.parent != nullptr) {
    const bool sameForms = language.removed.empty() && language.added.empty();
    out << (sameForms ? "the forms of " : "extends ") << language.parent->name << '\n';
    for (const Form* form : language.removed) {
      out << "  - " << form->name << '\n';
    }
    for (const Form* form : language.added) {
      describe(*form, "  + ", out);
    }
  }
  if (!whole) {
    return text;
  }
  for (const Sort sort : {Sort::Stmt, Sort::Exp, Sort::Type, Sort::Part}) {
    out << '\n' << nameOf(sort) << " ::=\n";
    for (const Form* form : language.members) {
      if (form->sort == sort) {
        describe(*form, "  | ", out);
      }
    }
  }
  return text;
}

} // namespace ceuc
