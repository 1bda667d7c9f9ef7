#include "ceuc/verifier.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/traverse.hpp"
#include "ir/children.hpp"
#include "ir/sorts.hpp"

#include <llvm/ADT/BitVector.h>

namespace ceuc {
namespace {

/// Goes down to the first node whose own form is not allowed.
Flaw locateForeignForm(const Node& node, const FormSet& allowed, Loc around) {
  const Loc loc = node.loc && node.form->sort != Sort::Type ? node.loc : around;
  if (allowed.contains(*node.form)) {
    for (const FieldInfo& field : node.form->fields) {
      for (const Node* child : childrenIn(node, field)) {
        if (!child->forms().within(allowed) && (node.form->sort != Sort::Type || child->form->sort != Sort::Exp)) {
          return locateForeignForm(*child, allowed, loc);
        }
      }
    }
    if (const Type* type = typeSlotOf(node)) {
      Flaw flaw = locateForeignForm(*type, allowed, loc);
      flaw.message += std::string(", in the type of this ") + node.form->name;
      return flaw;
    }
  }
  return {loc, std::string(node.form->name) + " is not allowed here"};
}

class Verifier {
public:
  explicit Verifier(Compilation& compilation)
      : builder(compilation), bound(compilation.symbolCount), visible(compilation.symbolCount) {}

  std::optional<Flaw> run(const Program& program, bool typed) {
    walk(&program, [&](const Node& node) { return checkShape(node); });
    if (!flaw && typed) {
      // The declarations of the outermost block may stand in any order.
      for (const Stmt* statement : statementsOf(program.body)) {
        bind(declaredBy(statement));
      }
      checkMeaning(program);
    }
    return flaw;
  }

private:
  void fail(const Node& node, const llvm::Twine& message) {
    if (!flaw) {
      flaw = Flaw{node.loc, (node.form->name + message).str()};
    }
  }

  bool checkShape(const Node& node) {
    for (const FieldInfo& field : node.form->fields) {
      if (field.shape == Shape::Ref && !isSet(node, field)) {
        fail(node, llvm::Twine(" has no ") + field.name);
      }
      for (const Node* child : childrenIn(node, field)) {
        if (child->form->sort != field.sort) {
          fail(node, llvm::Twine(" has ") + child->form->name + " as its " + field.name + ", which must be a " +
                         nameOf(field.sort));
        }
      }
      if (field.shape == Shape::Def && isSet(node, field)) {
        const Symbol* symbol = valueOf<Def>(node, field);
        if (bound.test(symbol->id)) {
          fail(node, " binds `" + symbol->name + "`, which is bound elsewhere too");
        }
        bound.set(symbol->id);
      }
    }
    return !flaw;
  }

  void bind(const Symbol* symbol) {
    if (symbol != nullptr && !visible.test(symbol->id)) {
      visible.set(symbol->id);
      scope.push_back(symbol->id);
    }
  }

  void checkUse(const Node& node, const Symbol& symbol) {
    const bool lexical = symbol.kind == SymbolKind::Variable || symbol.kind == SymbolKind::Label;
    if (!bound.test(symbol.id)) {
      fail(node, " uses `" + symbol.name + "`, which nothing binds");
    } else if (lexical && !node.form->has(Selects) && !visible.test(symbol.id)) {
      fail(node, " uses `" + symbol.name + "` outside its scope");
    }
  }

  void checkType(const Exp& exp) {
    if (exp.type == nullptr) {
      fail(exp, " has no type");
      return;
    }
    const Type* expected = exp.form->typeOf != nullptr ? exp.form->typeOf(exp, builder) : nullptr;
    // Only C knows what its types are, so they agree with any.
    if (expected != nullptr && !same(expected, exp.type) && !holds<NativeType>(expected) &&
        !holds<NativeType>(exp.type)) {
      fail(exp, " has the type " + toString(exp.type) + ", but its parts give " + toString(expected));
    }
  }

  void checkMeaning(const Node& node) {
    bind(declaredBy(&node));
    const size_t outerScope = scope.size();
    for (const FieldInfo& field : node.form->fields) {
      if (field.shape == Shape::Def) {
        bind(valueOf<Def>(node, field));
      }
    }
    for (const FieldInfo& field : node.form->fields) {
      for (const Symbol* symbol : symbolsIn(node, field)) {
        checkUse(node, *symbol);
      }
      for (const Node* child : childrenIn(node, field)) {
        // The dimension inside a type is a constant that passes leave alone.
        if (!flaw && (node.form->sort != Sort::Type || field.sort == Sort::Type)) {
          checkMeaning(*child);
        }
      }
    }
    if (!flaw && node.form->sort == Sort::Exp) {
      checkType(static_cast<const Exp&>(node));
    }
    while (node.form->has(Scoped) && scope.size() > outerScope) {
      visible.reset(scope.pop_back_val());
    }
  }

  Builder builder;
  llvm::BitVector bound;
  llvm::BitVector visible;
  llvm::SmallVector<uint32_t> scope;
  std::optional<Flaw> flaw;
};

} // namespace

std::optional<Flaw> findForeignForm(const Program& program, llvm::ArrayRef<const Form*> forms) {
  FormSet allowed;
  allowed.insertDimension();
  for (const Form* form : forms) {
    allowed.insert(*form);
  }
  if (program.forms().within(allowed)) {
    return std::nullopt;
  }
  return locateForeignForm(program, allowed, {});
}

std::optional<Flaw> verify(Compilation& compilation, const Program& program, llvm::ArrayRef<const Form*> forms,
                           bool typed) {
  if (auto flaw = findForeignForm(program, forms)) {
    return flaw;
  }
  return Verifier(compilation).run(program, typed);
}

} // namespace ceuc
