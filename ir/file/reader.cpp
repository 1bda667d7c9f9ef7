// Reads an `.ir` dump back. It checks the shape of each node; the verifier checks the rest.
#include "ceuc/builder.hpp"
#include "ceuc/ir-file.hpp"
#include "ceuc/registry.hpp"
#include "ir/children.hpp"
#include "ir/file/scanner.hpp"
#include "ir/file/syntax.hpp"
#include "ir/sorts.hpp"

namespace ceuc {
namespace {

/// Above what the passes make of the deepest tree that the parser accepts.
constexpr unsigned deepestTree = 200'000;

class Reader {
public:
  Reader(Compilation& owner, IrScanner& tokens) : compilation(owner), in(tokens), builder(owner) {}

  IrFile run() {
    IrFile file;
    const bool unedited = header();
    open("after");
    file.afterPass = in.string();
    in.expect(")");
    open("source");
    do {
      source();
      in.expect("(");
    } while (in.accept("source"));
    const bool canRecompile = unedited && !in.problem();
    in.expect("symbols");
    while (in.more(")")) {
      entry();
    }
    open("tree");
    file.program = as<Program>(node(Sort::Stmt, {}));
    if (file.program == nullptr) {
      in.fail("the tree must be a Program");
    }
    in.expect(")");
    if (in.peek(); !in.rest().empty()) {
      in.fail("expected the end of the file");
    }
    recompile = canRecompile && in.problem();
    return file;
  }

  /// The tree is of another release, and its source must stand in for it.
  bool recompile = false;

private:
  void open(llvm::StringRef section) {
    in.expect("(");
    in.expect(section);
  }

  /// Gives whether the rest is as it was written.
  bool header() {
    if (!in.accept("(") || !in.accept("ceuc-ir")) {
      in.fail("this is no dump of ceuc, which starts with `(ceuc-ir`; write one with --dump-format=ir");
    }
    int version = 0;
    if (in.word("the format's version").getAsInteger(10, version) || version < 1 || version > irFormatVersion) {
      in.fail("this ceuc reads dumps of format version " + llvm::Twine(irFormatVersion) + ", and not this one");
    }
    const std::string checksum = in.string();
    in.expect(")");
    return checksum == checksumOf(in.rest());
  }

  void source() {
    std::string name = in.string();
    const bool internal = in.accept("internal");
    std::string text;
    while (in.more(")")) {
      text += in.string();
    }
    compilation.sources.add(std::move(name), std::move(text), internal);
  }

  Loc position(Loc otherwise) {
    if (in.peek() != '@') {
      return otherwise;
    }
    const auto [begin, end] = in.word("a position").drop_front().split(':');
    Loc loc;
    if (begin.getAsInteger(10, loc.begin) || end.getAsInteger(10, loc.end) ||
        (loc && compilation.sources.fileOf(loc) == nullptr)) {
      in.fail("expected a position inside the sources, as @BEGIN:END");
      return {};
    }
    return loc;
  }

  /// The type in a symbol's entry may name symbols whose entries come later.
  Symbol* symbol() {
    const llvm::StringRef key = in.word("a symbol, such as %x");
    if (!key.startswith("%")) {
      in.fail("expected a symbol, such as %x");
    } else if (symbolsClosed && symbols.count(key) == 0) {
      in.fail("`" + key + "` is not among the symbols");
    }
    Symbol*& known = symbols[key];
    if (known == nullptr) {
      known = builder.symbol(key.substr(1), SymbolKind::Unresolved);
    }
    return known;
  }

  void entry() {
    symbolsClosed = false;
    in.expect("(");
    Symbol& declared = *symbol();
    declared.name = builder.text(in.string());
    const auto* kind = llvm::find(symbolKindNames, in.word("the symbol's kind"));
    if (kind == std::end(symbolKindNames)) {
      return in.fail("expected the symbol's kind, such as `variable` or `label`");
    }
    declared.kind = static_cast<SymbolKind>(kind - std::begin(symbolKindNames));
    declared.generated = in.accept("generated");
    declared.internal = in.accept("internal");
    declared.loc = position({});
    if (in.accept("::")) {
      declared.type = static_cast<const Type*>(node(Sort::Type, {}));
    }
    in.expect(")");
    symbolsClosed = true;
  }

  template <class T, class ReadOne> llvm::ArrayRef<T> list(ReadOne readOne) {
    llvm::SmallVector<T> items;
    in.expect("[");
    while (in.more("]")) {
      items.push_back(readOne());
    }
    return builder.keep(llvm::ArrayRef<T>(items));
  }

  void choice(Node& parent, const FieldInfo& field) {
    const std::string spelled = in.string();
    const auto* found = llvm::find(field.spellings, spelled);
    if (found == field.spellings.end()) {
      return in.fail("the field `" + llvm::Twine(field.name) + "` cannot be \"" + spelled + "\"");
    }
    slotOf<uint8_t>(parent, field) = static_cast<uint8_t>(found - field.spellings.begin());
  }

  void value(Node& parent, const FieldInfo& field) {
    switch (field.shape) {
    case Shape::Ref:
    case Shape::Opt: slotOf<const Node*>(parent, field) = node(field.sort, parent.loc); return;
    case Shape::List:
      slotOf<List<Node>>(parent, field) = list<const Node*>([&] { return node(field.sort, parent.loc); });
      return;
    case Shape::Def:
    case Shape::Use: slotOf<Use>(parent, field) = symbol(); return;
    case Shape::Uses: slotOf<Uses>(parent, field) = list<Symbol*>([&] { return symbol(); }); return;
    case Shape::Text: slotOf<Text>(parent, field) = builder.text(in.string()); return;
    case Shape::Int:
      return in.word("an integer").getAsInteger(10, slotOf<Int>(parent, field)) ? in.fail("expected an integer")
                                                                                : void();
    case Shape::Real:
      return llvm::to_float(in.word("a real"), slotOf<Real>(parent, field)) ? void() : in.fail("expected a real");
    case Shape::Flag:
      slotOf<Flag>(parent, field) = in.accept("true");
      return valueOf<Flag>(parent, field) || in.accept("false") ? void() : in.fail("expected `true` or `false`");
    case Shape::Choice: return choice(parent, field);
    }
  }

  void fields(Node& made) {
    const Form& form = *made.form;
    while (in.more(")")) {
      const llvm::StringRef key = in.word("a field, such as :body");
      const FieldInfo* field = llvm::find_if(
          form.fields, [&](const FieldInfo& each) { return key.startswith(":") && key.substr(1) == each.name; });
      if (key == "::" && form.sort == Sort::Exp) {
        static_cast<Exp&>(made).type = static_cast<const Type*>(node(Sort::Type, {}));
      } else if (field == form.fields.end()) {
        in.fail(form.name + (" has no field `" + key + "`"));
      } else {
        value(made, *field);
      }
    }
    for (const FieldInfo& field : form.fields) {
      if (field.shape == Shape::Ref && !isSet(made, field)) {
        in.fail("this " + llvm::Twine(form.name) + " lacks its field `:" + field.name + "`");
      }
    }
  }

  /// Null after a problem.
  const Node* node(Sort sort, Loc around) {
    in.expect("(");
    const llvm::StringRef name = in.word("the name of a form");
    const Form* form = compilation.registry.findForm(name);
    if (form == nullptr) {
      in.fail("no language has the form `" + name + "`; if it is a plugin's, load that plugin");
    } else if (form->sort != sort) {
      in.fail("expected a form of the sort " + nameOf(sort) + ", and " + name + " has the sort " + nameOf(form->sort));
    } else if (depth > deepestTree) {
      in.fail("the tree is nested too deeply");
    }
    if (form == nullptr || in.problem()) {
      return nullptr;
    }
    Node* made = builder.blank(*form);
    made->loc = position(sort == Sort::Type ? Loc() : around);
    ++depth;
    fields(*made);
    --depth;
    return in.problem() ? nullptr : builder.finish(made);
  }

  Compilation& compilation;
  IrScanner& in;
  Builder builder;
  llvm::StringMap<Symbol*> symbols;
  bool symbolsClosed = true;
  unsigned depth = 0;
};

} // namespace

std::optional<IrFile> readIr(Compilation& compilation, llvm::StringRef fileName, llvm::StringRef text) {
  IrScanner in(text);
  Reader reader(compilation, in);
  IrFile file = reader.run();
  if (reader.recompile) {
    file.program = nullptr;
  } else if (const auto& problem = in.problem()) {
    const SourceFile& dump = compilation.sources.add(fileName.str(), text.str());
    compilation.diagnostics.error(dump.loc(problem->offset, problem->offset), "invalid-dump", problem->message);
    return std::nullopt;
  }
  return file;
}

} // namespace ceuc
