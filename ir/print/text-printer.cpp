// Writes nodes by their forms' formats, which `form.hpp` describes.
#include "ir/print/text-printer.hpp"

#include "ceuc/builder.hpp"
#include "ir/children.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>

#include <charconv>
#include <utility>

namespace ceuc {
namespace {

/// Deeper lines are indented no further, so that a dump's size stays in proportion to its tree.
constexpr unsigned deepestIndent = 48;
constexpr size_t indentWidth = 4;

/// The place of the first `wanted` that is neither escaped nor inside braces, or the end.
size_t findOutsideBraces(llvm::StringRef format, char wanted) {
  unsigned open = 0;
  for (size_t i = 0; i < format.size(); ++i) {
    if (format[i] == wanted && open == 0) {
      return i;
    }
    i += format[i] == '\\' ? 1 : 0;
    if (i < format.size() && (i == 0 || format[i - 1] != '\\')) {
      open += format[i] == '{' ? 1 : 0;
      open -= format[i] == '}' ? 1 : 0;
    }
  }
  return format.size();
}

int bindingOf(const Node& node) {
  if (node.form->precedenceOf != nullptr) {
    return node.form->precedenceOf(node);
  }
  return node.form->sort == Sort::Exp ? precedence::Postfix : precedence::Prefix;
}

List<Stmt> asStatements(List<Node> nodes) { return {reinterpret_cast<const Stmt* const*>(nodes.data()), nodes.size()}; }

} // namespace

std::string spellReal(double value) {
  char digits[32];
  const std::string spelled(digits, std::to_chars(digits, digits + sizeof digits, value).ptr);
  return spelled.find_first_of(".en") == std::string::npos ? spelled + ".0" : spelled;
}

void TextPrinter::text(const llvm::Twine& characters) {
  llvm::SmallString<64> buffer;
  llvm::StringRef rest = characters.toStringRef(buffer);
  if (!lineOpen) {
    rest = rest.ltrim(' ');
    if (rest.empty()) {
      return;
    }
    printed.push_back({std::string(std::min(depth, deepestIndent) * indentWidth, ' '), statement});
    lineOpen = true;
  }
  // Foreign text keeps its own lines and their indentation.
  for (size_t end = rest.find('\n'); end != llvm::StringRef::npos; end = rest.find('\n')) {
    printed.back().text += rest.take_front(end).rtrim('\r');
    printed.push_back({"", statement});
    rest = rest.substr(end + 1);
  }
  printed.back().text += rest;
}

void TextPrinter::child(const Node* node) {
  if (node == nullptr) {
    return;
  }
  const Loc outer = statement;
  if (node->form->sort == Sort::Stmt && node->loc) {
    statement = node->loc;
  }
  if (node->form->print != nullptr) {
    node->form->print(*node, *this);
  } else {
    format(*node, node->form->format);
  }
  statement = outer;
}

bool TextPrinter::touchesWord() const {
  return lineOpen && !printed.back().text.empty() && !llvm::StringRef(" ([").contains(printed.back().text.back());
}

void TextPrinter::symbol(const Symbol* symbol) {
  if (symbol != nullptr) {
    text(names.of(*symbol));
  }
}

std::string TextPrinter::toString(const Node* node) {
  TextPrinter aside(names, options);
  aside.child(node);
  std::string joined;
  for (const PrintedLine& line : aside.printed) {
    joined += (joined.empty() ? "" : " ") + llvm::StringRef(line.text).ltrim().str();
  }
  return joined;
}

void TextPrinter::childAs(const Node* node, llvm::StringRef start, llvm::StringRef replacement) {
  const size_t line = lineOpen ? printed.size() - 1 : printed.size();
  const size_t column = lineOpen ? printed.back().text.size() : 0;
  child(node);
  if (line < printed.size()) {
    std::string& first = printed[line].text;
    if (const size_t at = first.find(start.str(), column); at != std::string::npos) {
      first.replace(at, start.size(), replacement.str());
    }
  }
}

void TextPrinter::lines(List<Stmt> statements) {
  for (const Stmt* each : statements) {
    const Symbol* declared = declaredBy(each);
    if (options.prelude || declared == nullptr || !declared->internal || depth > 0) {
      lineOpen = false;
      child(each);
    }
  }
  lineOpen = false;
}

void TextPrinter::indented(List<Stmt> statements) {
  ++depth;
  lines(statements);
  --depth;
}

void TextPrinter::format(const Node& node, llvm::StringRef format) {
  while (!format.empty()) {
    const size_t special = format.find_first_of("{\\");
    text(format.take_front(special));
    format = format.substr(special);
    if (format.consume_front("\\")) {
      text(format.take_front());
      format = format.substr(1);
    } else if (format.consume_front("{")) {
      const size_t end = findOutsideBraces(format, '}');
      placeholder(node, format.take_front(end));
      format = format.substr(end + 1);
    }
  }
}

void TextPrinter::placeholder(const Node& node, llvm::StringRef inside) {
  const bool isOperand = inside.consume_front("^");
  const bool strict = inside.consume_front("^");
  const llvm::StringRef name = inside.take_while([](char c) { return llvm::isAlnum(c) || c == '_'; });
  llvm::StringRef rest = inside.substr(name.size());
  const FieldInfo* field = llvm::find_if(node.form->fields, [&](const FieldInfo& each) { return each.name == name; });
  if (field == node.form->fields.end()) {
    llvm::report_fatal_error("the format of " + llvm::Twine(node.form->name) + " names no field of it: " + name);
  }
  if (isOperand) {
    operand(node, valueOf<const Node*>(node, *field), strict);
  } else if (rest.consume_front("?")) {
    const size_t bar = findOutsideBraces(rest, '|');
    format(node, isSet(node, *field) ? rest.take_front(bar) : rest.substr(bar + 1));
  } else if (rest.consume_front(":")) {
    value(node, *field, rest);
  } else if (rest != "=") {
    value(node, *field, llvm::None);
  } else if (const List<Node> targets = childrenIn(node, *field); !targets.empty()) {
    text(targets.size() > 1 ? "(" : "");
    children(targets, ", ");
    text(targets.size() > 1 ? ") = " : " = ");
  }
}

void TextPrinter::operand(const Node& parent, const Node* node, bool strict) {
  const bool wrapped = node != nullptr && bindingOf(*node) < bindingOf(parent) + (strict ? 1 : 0);
  text(wrapped ? "(" : "");
  child(node);
  text(wrapped ? ")" : "");
}

void TextPrinter::children(List<Node> nodes, llvm::StringRef separator) {
  llvm::ListSeparator between(separator);
  for (const Node* node : nodes) {
    text(llvm::StringRef(between));
    if (const auto* block = as<Block>(node)) {
      indented(block->statements);
    } else {
      child(node);
    }
  }
}

void TextPrinter::value(const Node& node, const FieldInfo& field, llvm::Optional<llvm::StringRef> separator) {
  switch (field.shape) {
  case Shape::Text: return text(valueOf<Text>(node, field));
  case Shape::Int: return text(llvm::Twine(valueOf<Int>(node, field)));
  case Shape::Real: return text(spellReal(valueOf<Real>(node, field)));
  case Shape::Flag: return text(valueOf<Flag>(node, field) ? "true" : "false");
  case Shape::Choice: return text(field.spellings[valueOf<uint8_t>(node, field)]);
  default: break;
  }
  llvm::ListSeparator between(separator.getValueOr(", "));
  for (const Symbol* each : symbolsIn(node, field)) {
    text(llvm::StringRef(between));
    const bool isLabel = each->kind == SymbolKind::Label || llvm::StringRef(field.name) == "label";
    if (!isLabel || !touchesWord()) {
      symbol(each);
    } else if (names.shownLabels.contains(each) ||
               (field.shape == Shape::Use && each->kind == SymbolKind::Unresolved)) {
      text("/" + names.of(*each));
    }
  }
  const List<Node> nodes = childrenIn(node, field);
  const bool single = nodes.size() == 1 && field.shape != Shape::List;
  if (field.sort == Sort::Stmt && !separator &&
      (field.shape == Shape::List || (single && touchesWord() && !is<Block>(nodes.front())))) {
    indented(asStatements(nodes));
  } else {
    children(nodes, separator.getValueOr(", "));
  }
}

} // namespace ceuc
