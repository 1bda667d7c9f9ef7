#include "backends/c/names.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/host.hpp"
#include "ceuc/forms/native.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc::c {
namespace {

bool isWordCharacter(char c) { return llvm::isAlnum(c) || c == '_'; }

bool isAmong(llvm::StringRef word, llvm::StringRef words) { return words.contains((" " + word + " ").str()); }

/// The keywords of C, and the macros in lower case that its compilers and standard headers define.
constexpr const char* reservedByC =
    " asm auto bool break case char complex const continue default do double else enum errno extern false float for"
    " goto i386 if inline int linux long math_errhandling noreturn register restrict return short signed sizeof static"
    " stderr stdin stdout struct switch true typedef typeof union unix unsigned void volatile while ";
constexpr const char* reservedByCpp =
    " alignas alignof and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return co_yield compl"
    " concept const_cast consteval constexpr constinit decltype delete dynamic_cast explicit export friend mutable"
    " namespace new noexcept not_eq nullptr operator or_eq private protected public reinterpret_cast requires"
    " static_assert static_cast template this thread_local throw try typeid typename using virtual wchar_t xor xor_eq ";

} // namespace

std::string identifier(llvm::StringRef text) {
  std::string name = text.empty() || llvm::isDigit(text.front()) ? "v" : "";
  for (const char c : text) {
    name += isWordCharacter(c) ? c : '_';
  }
  return name;
}

std::string quoted(llvm::StringRef bytes) {
  constexpr llvm::StringLiteral escaped = "\n\r\t\\\"";
  constexpr llvm::StringLiteral letters = "nrt\\\"";
  std::string text = "\"";
  for (const char c : bytes) {
    if (const size_t at = escaped.find(c); at != llvm::StringRef::npos) {
      text += {'\\', letters[at]};
    } else if (c == '?' && text.back() == '?') { // it could start a trigraph
      text += "\\?";
    } else if (llvm::isPrint(c)) {
      text += c;
    } else {
      const auto digit = [c](unsigned shift) { return llvm::hexdigit((static_cast<uint8_t>(c) >> shift) & 7U); };
      text += {'\\', digit(6), digit(3), digit(0)};
    }
  }
  return text + '"';
}

Names::Names(const Program& program) {
  walk(&program, formSet<NativeBlock, Verbatim, NativeName>(), [&](const Node& node) {
    if (const auto* block = as<NativeBlock>(&node)) {
      noteWords(block->code);
    } else if (const auto* piece = as<Verbatim>(&node)) {
      noteWords(piece->code);
    } else if (const auto* name = as<NativeName>(&node)) {
      nativeWords.insert(name->name);
    }
    return true;
  });
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* record = as<Record>(declaration)) {
      addRecord(*record);
    } else if (const auto* exported = as<Export>(declaration)) {
      names[exported->function] = exported->name;
    } else if (is<Var, Function>(declaration) && of(declaredBy(declaration)).empty()) {
      add(declaredBy(declaration), "ceu_", globals);
    }
  }
}

bool Names::mentionsPrefix(llvm::StringRef prefix) const {
  return llvm::any_of(nativeWords, [&](const auto& word) { return word.getKey().startswith(prefix); });
}

void Names::noteWords(llvm::StringRef code) {
  while (!(code = code.drop_until(isWordCharacter)).empty()) {
    const llvm::StringRef word = code.take_while(isWordCharacter);
    nativeWords.insert(word);
    code = code.drop_front(word.size());
  }
}

// What follows the last underscore tells the stem from its count, so the names of two stems never meet.
llvm::StringRef Names::add(const Symbol* symbol, llvm::StringRef prefix, Scope& scope) {
  std::string stem = identifier((prefix + symbol->name.ltrim('_')).str());
  if (prefix.empty() && llvm::StringRef(stem).startswith_insensitive("ceu")) {
    stem.insert(0, "my_");
  }
  unsigned& count = scope[stem];
  std::string name;
  do {
    name = stem + "_" + (++count == 1 ? "" : std::to_string(count));
  } while (mentions(name));
  return names[symbol] = saver.save(name);
}

void Names::addRecord(const Record& record) {
  Scope fields;
  if (record.externalName.empty()) {
    add(record.name, "tceu_", globals);
  } else {
    names[record.name] = record.externalName;
  }
  for (const Stmt* declaration : record.fields) {
    const Symbol* field = declaredBy(declaration);
    std::string name = identifier(field->name);
    if (record.externalName.empty()) {
      add(field, "", fields);
      continue;
    }
    const bool reserved = isAmong(name, reservedByC) || (isAmong(name, reservedByCpp) && !mentions(name));
    for (bool taken = reserved || fields.count(name) != 0; taken; taken = fields.count(name) != 0) {
      name += '_';
    }
    fields[name] = 1;
    names[field] = saver.save(name);
  }
}

} // namespace ceuc::c
