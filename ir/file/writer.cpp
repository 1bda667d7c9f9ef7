// Writes a tree as one S-expression, from the tables of its forms.
#include "ceuc/builder.hpp"
#include "ceuc/ir-file.hpp"
#include "ceuc/traverse.hpp"
#include "ir/children.hpp"
#include "ir/file/syntax.hpp"
#include "ir/print/text-printer.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

constexpr unsigned deepestIndent = 40;

void quote(llvm::StringRef text, llvm::raw_ostream& out) {
  out << '"';
  for (const char c : text) {
    if (c == '"' || c == '\\') {
      out << '\\' << c;
    } else if (c == '\n') {
      out << "\\n";
    } else if (llvm::isPrint(c)) {
      out << c;
    } else {
      out << "\\x" << llvm::toHex(llvm::StringRef(&c, 1));
    }
  }
  out << '"';
}

class Writer {
public:
  explicit Writer(const Compilation& compilation) : scratch(compilation.registry, {}), builder(scratch) {}

  /// Symbols are numbered as they appear, so the tree is written first, though it stands last.
  std::string symbolsAndTree(const Program& program) {
    out << "(tree\n  ";
    node(program, {}, 1);
    out << ")";
    const std::string tree = std::exchange(text, "");
    out << "(symbols";
    for (size_t i = 0; i < names.size(); ++i) { // NOLINT(modernize-loop-convert): a symbol's type may add symbols
      entry(*(names.begin() + static_cast<ptrdiff_t>(i))->first);
    }
    return text + ")\n" + tree;
  }

private:
  void position(Loc loc) { out << " @" << loc.begin << ':' << loc.end; }

  void symbol(const Symbol* symbol) {
    std::string& name = names[symbol];
    if (name.empty()) {
      for (const char c : symbol->name) {
        name += llvm::isAlnum(c) ? c : '_';
      }
      const unsigned namesakes = ++counts[name];
      name = "%" + name + (namesakes > 1 ? "." + std::to_string(namesakes) : "");
    }
    out << name;
  }

  void entry(const Symbol& declared) {
    out << "\n  (";
    symbol(&declared);
    out << ' ';
    quote(declared.name, out);
    out << ' ' << symbolKindNames[static_cast<size_t>(declared.kind)] << (declared.generated ? " generated" : "")
        << (declared.internal ? " internal" : "");
    position(declared.loc);
    if (declared.type != nullptr) {
      out << " :: ";
      node(*declared.type, {}, 0);
    }
    out << ')';
  }

  void value(const Node& parent, const FieldInfo& field, unsigned depth) {
    switch (field.shape) {
    case Shape::Text: return quote(valueOf<Text>(parent, field), out);
    case Shape::Choice: return quote(field.spellings[valueOf<uint8_t>(parent, field)], out);
    case Shape::Int: out << valueOf<Int>(parent, field); return;
    case Shape::Real: out << spellReal(valueOf<Real>(parent, field)); return;
    case Shape::Flag: out << "true"; return;
    default: break;
    }
    const bool isList = field.shape == Shape::List || field.shape == Shape::Uses;
    out << (isList ? "[" : "");
    llvm::ListSeparator space(" ");
    for (const Symbol* each : symbolsIn(parent, field)) {
      out << space;
      symbol(each);
    }
    for (const Node* child : childrenIn(parent, field)) {
      const bool ownLine = isList && field.sort == Sort::Stmt;
      if (ownLine) {
        out << '\n';
        out.indent(2 * std::min(depth + 1, deepestIndent));
      } else {
        out << space;
      }
      node(*child, parent.loc, depth + (ownLine ? 1 : 0));
    }
    out << (isList ? "]" : "");
  }

  void node(const Node& tree, Loc around, unsigned depth) {
    out << '(' << tree.form->name;
    if (tree.loc != (tree.form->sort == Sort::Type ? Loc() : around)) {
      position(tree.loc);
    }
    for (const FieldInfo& field : tree.form->fields) {
      if (isSet(tree, field) || field.shape == Shape::Int || field.shape == Shape::Real ||
          (field.shape == Shape::Choice && *field.spellings.front() != '\0')) {
        out << " :" << field.name << ' ';
        value(tree, field, depth);
      }
    }
    const Type* type = typeSlotOf(tree);
    if (type != nullptr && (tree.form->typeOf == nullptr || !same(type, tree.form->typeOf(tree, builder)))) {
      out << " :: ";
      node(*type, tree.loc, depth);
    }
    out << ')';
  }

  Compilation scratch;
  Builder builder;
  std::string text;
  llvm::raw_string_ostream out{text};
  llvm::MapVector<const Symbol*, std::string> names;
  llvm::StringMap<unsigned> counts;
};

void writeSource(const SourceFile& file, llvm::raw_ostream& out) {
  out << "(source ";
  quote(file.name, out);
  out << (file.internal ? " internal" : "");
  for (llvm::StringRef rest = file.text; !rest.empty();) {
    const llvm::StringRef line = rest.take_front(std::min(rest.find('\n'), rest.size() - 1) + 1);
    out << "\n  ";
    quote(line, out);
    rest = rest.substr(line.size());
  }
  out << ")\n";
}

} // namespace

std::string writeIr(const Compilation& compilation, const Program& program, llvm::StringRef afterPass) {
  std::string body;
  llvm::raw_string_ostream out(body);
  out << "(after ";
  quote(afterPass, out);
  out << ")\n";
  for (const SourceFile& file : compilation.sources.files()) {
    writeSource(file, out);
  }
  out << Writer(compilation).symbolsAndTree(program) << '\n';
  return "(ceuc-ir " + std::to_string(irFormatVersion) + " \"" + checksumOf(body) + "\")\n" + body;
}

} // namespace ceuc
