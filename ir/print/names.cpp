#include "ir/print/names.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/traverse.hpp"
#include "ir/children.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringSet.h>

namespace ceuc {
namespace {

/// Names clash only within one of these.
enum Space : uint8_t { Values, Fields, Labels, SpaceCount };

Space spaceOf(const Symbol& symbol) {
  if (symbol.kind == SymbolKind::Field) {
    return Fields;
  }
  return symbol.kind == SymbolKind::Label ? Labels : Values;
}

/// Finds the labels to write. A bare `break` aims at the nearest loop, and a bare `escape` at the nearest block or
/// code that shows no label.
class LabelFinder {
public:
  explicit LabelFinder(llvm::DenseSet<const Symbol*>& result) : shown(result) {}

  void visit(const Node& node) {
    forEachSymbol(node, [&](const Symbol* symbol, Shape shape) {
      if (symbol->kind == SymbolKind::Label && shape == Shape::Use && !isImplied(node, symbol)) {
        shown.insert(symbol);
      }
    });
    const Symbol* const outerLoop = loop;
    const Symbol* const outerBlock = block;
    forEachSymbol(node, [&](const Symbol* symbol, Shape shape) {
      if (shape == Shape::Def && (symbol->kind == SymbolKind::Label || symbol->kind == SymbolKind::Unresolved)) {
        enter(node, *symbol);
      }
    });
    forEachChild(node, [&](const Node& child) { visit(child); });
    loop = outerLoop;
    block = outerBlock;
  }

private:
  bool isImplied(const Node& jump, const Symbol* label) const {
    return jump.form->has(Jumps) && (label == loop || label == block);
  }

  void enter(const Node& node, const Symbol& label) {
    if (node.form->has(Repeats)) {
      loop = &label;
    } else if (label.name.empty() || !llvm::StringRef(node.form->format).contains("{label}")) {
      block = label.kind == SymbolKind::Label ? &label : block;
    } else if (!label.generated) {
      shown.insert(&label);
    }
  }

  llvm::DenseSet<const Symbol*>& shown;
  const Symbol* loop = nullptr;
  const Symbol* block = nullptr;
};

class Namer {
public:
  explicit Namer(DumpNames& result) : names(result) {}

  void run(const Node& tree) {
    walk(&tree, [&](const Node& node) {
      forEachSymbol(node, [&](const Symbol* symbol, Shape shape) {
        if (shape == Shape::Def && !symbol->generated) {
          written[spaceOf(*symbol)].insert(symbol->name);
        }
      });
      return true;
    });
    if (const auto* program = as<Program>(&tree)) {
      bindGlobals(statementsOf(program->body));
    }
    visit(tree);
  }

private:
  /// Once a program has functions, each of its outermost declarations is in scope everywhere.
  void bindGlobals(List<Stmt> statements) {
    if (llvm::any_of(statements, [](const Stmt* statement) {
          return declaredBy(statement) != nullptr && declaredBy(statement)->kind == SymbolKind::Function &&
                 !declaredBy(statement)->internal;
        })) {
      for (const Stmt* statement : statements) {
        bind(declaredBy(statement));
      }
    }
  }

  void bind(const Symbol* symbol) {
    if (symbol == nullptr || symbol->kind == SymbolKind::Unresolved || !done.insert(symbol).second) {
      return;
    }
    const Space space = spaceOf(*symbol);
    if (space == Labels && !names.shownLabels.contains(symbol)) {
      return;
    }
    const llvm::StringRef stem = symbol->name.empty() ? "block" : symbol->name;
    unsigned& namesakes = inScope[space][stem];
    std::string name = stem.str();
    const bool yields = symbol->generated && written[space].contains(stem);
    const bool fixed = symbol->kind == SymbolKind::Native || stem == "_";
    if (!fixed && (namesakes != 0 || yields)) {
      unsigned number = std::max(namesakes, 1U);
      do {
        name = (stem + "_" + llvm::Twine(++number)).str();
      } while (written[space].contains(name) || inScope[space].lookup(name) != 0);
      scope.push_back(&++inScope[space][name]);
    }
    scope.push_back(&++namesakes);
    if (name != symbol->name) {
      names.renamed[symbol] = std::move(name);
    }
  }

  void visit(const Node& node) {
    bind(declaredBy(&node));
    const size_t outerScope = scope.size();
    forEachSymbol(node, [&](const Symbol* symbol, Shape shape) { bind(shape == Shape::Def ? symbol : nullptr); });
    forEachChild(node, [&](const Node& child) { visit(child); });
    while (node.form->has(Scoped) && scope.size() > outerScope) {
      --*scope.pop_back_val();
    }
  }

  DumpNames& names;
  /// The user's own names, which generated ones keep clear of.
  llvm::StringSet<> written[SpaceCount];
  llvm::StringMap<unsigned> inScope[SpaceCount];
  llvm::SmallVector<unsigned*> scope;
  llvm::DenseSet<const Symbol*> done;
};

} // namespace

DumpNames DumpNames::choose(const Node& tree) {
  DumpNames names;
  LabelFinder(names.shownLabels).visit(tree);
  Namer(names).run(tree);
  return names;
}

} // namespace ceuc
