#include "extensions/pascalscript/independence.hpp"

#include "ceuc/analyses.hpp"
#include "ceuc/typing.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace ceuc::pascalscript {
namespace {

/// What a location is a part of, or the alias or the pointer that it is reached through.
const Exp* containerOf(const Exp* exp) {
  if (!is<Field, Index, Unwrap, DataCast, Through, Deref, Element, Outer, PublicField>(exp)) {
    return nullptr;
  }
  return static_cast<const Exp*>(valueOf<const Node*>(*exp, exp->form->fields.front()));
}

/// The location, and then each that it is a part of.
Exps pathOf(const Exp* location) {
  Exps path;
  for (; location != nullptr; location = containerOf(location)) {
    if (!is<Outer>(location)) {
      path.push_back(location);
    }
  }
  return path;
}

bool isIndirect(const Exp* step) { return is<Through, Deref, Element, PublicField>(step); }

/// Whether two locations of one type may be the same, which they are not if they are other variables or other fields.
bool mayBeSame(const Exp* a, const Exp* b) {
  const Exps first = pathOf(a);
  const Exps second = pathOf(b);
  if (llvm::any_of(first, isIndirect) || llvm::any_of(second, isIndirect)) {
    return true;
  }
  const auto fieldIn = [](const Exp* step) { return is<Field>(step) ? the<Field>(step).field : nullptr; };
  return same(first.back(), second.back()) && fieldIn(first.front()) == fieldIn(second.front());
}

const Type* elementsOf(const Exp* vector) { return the<VectorType>(vector->type).element; }

class Prover {
public:
  Prover(const Split& loop, const Declared& all) : split(loop), declared(all), own(boundIn(loop.loop)) {
    own.insert(loop.distinct.begin(), loop.distinct.end());
  }

  std::optional<Obstacle> run() {
    visit(*split.loop);
    for (const Access& written : writes) {
      for (const auto& others : {writes, reads}) {
        for (const Access& other : others) {
          if (collides(written, other)) {
            refuse(other.location->loc,
                   quoted(other.location) + " may touch what another iteration writes as " + quoted(written.location));
          }
        }
      }
    }
    return obstacle;
  }

private:
  /// `element` is the step `v[i]` of the path whose index is one of the `distinct` variables, if there is one.
  struct Access {
    const Exp* location;
    const Index* element;
  };

  void refuse(Loc loc, const llvm::Twine& reason) {
    if (!obstacle) {
      obstacle = {loc, reason.str()};
    }
  }

  void visitChildren(const Node& node) {
    forEachChild(node, [&](const Node& child) { visit(child); });
  }

  void visit(const Node& node) {
    if (obstacle || node.form->sort == Sort::Type || is<Data, NativeDeclaration, Code>(&node)) {
      return;
    }
    if (node.form->sort == Sort::Stmt) {
      visitStatement(static_cast<const Stmt&>(node));
    } else if (node.form->sort == Sort::Exp) {
      visitExpression(static_cast<const Exp&>(node));
    }
  }

  void visitStatement(const Stmt& statement) {
    if (is<Break, Continue, Escape>(&statement)) {
      const Symbol* label = valueOf<Use>(statement, statement.form->fields.front());
      const bool endsLoop = is<Break>(&statement) && label == the<Loop>(split.loop).label;
      if (!own.contains(label) || (endsLoop && &statement != testOf(split))) {
        refuse(statement.loc, "this jumps out of the loop");
      }
    } else if (is<NativeStatement, LuaStatement>(&statement)) {
      refuse(statement.loc, "this runs native code, which may do anything");
    } else if (!is<Block, Var, Assign, Evaluate, If, Loop, NumericLoop, LoopBound, Do, Shrink, Reserve, Split>(
                   &statement)) {
      refuse(statement.loc,
             statement.form->has(Yields) ? "this yields" : "this must happen in the order of the iterations");
    } else if (is<Shrink>(&statement)) {
      write(the<Shrink>(&statement).vector);
    }
    for (const Exp* target : targetsOf(statement)) {
      write(target);
    }
    forEachOperand(statement, [&](const Exp& operand) { visit(operand); });
    forEachSubstatement(statement, [&](const Stmt& inner) { visit(inner); });
  }

  /// The `break` that ends the loop after its last turn.
  static const Stmt* testOf(const Split& loop) {
    return statementsOf(the<If>(statementsOf(the<Loop>(loop.loop).body).front()).then).front();
  }

  void visitExpression(const Exp& exp) {
    const bool isVariableInC = is<NativeName>(&exp) && the<NativeName>(&exp).mode != NativeMode::Const;
    if (isVariableInC || is<NativeCall, NativeExpression, NativeField, LuaExpression>(&exp)) {
      refuse(exp.loc, "this runs native code, which may do anything");
    } else if (is<Length, Capacity>(&exp)) {
      visitIndices(is<Length>(&exp) ? the<Length>(&exp).vector : the<Capacity>(&exp).vector);
    } else if (is<AliasOf, AddressOf>(&exp)) {
      write(is<AliasOf>(&exp) ? the<AliasOf>(&exp).location : the<AddressOf>(&exp).location);
    } else if (const auto* call = as<CallCode>(&exp)) {
      visitCall(*call);
    } else if (is<Name>(&exp) || containerOf(&exp) != nullptr) {
      read(&exp);
    } else {
      visitChildren(exp);
    }
  }

  /// An alias that is handed to a code counts as a write only if that code writes through one.
  void visitCall(const CallCode& call) {
    bool writesArguments = false;
    for (const Code* code : declared.codes.lookup(call.code)) {
      writesArguments |= visitCode(*code);
    }
    for (const Exp* argument : call.arguments) {
      is<AliasOf>(argument) && !writesArguments ? read(the<AliasOf>(argument).location) : visit(*argument);
    }
  }

  bool visitCode(const Code& code) {
    if (const auto [known, isNew] = writesAliases.try_emplace(&code, true); !isNew) {
      return known->second;
    }
    const llvm::DenseSet<const Symbol*> bound = boundIn(&code);
    own.insert(bound.begin(), bound.end());
    const llvm::SaveAndRestore<bool> outer(wroteAlias, false);
    visit(*code.body);
    return writesAliases[&code] = wroteAlias;
  }

  void visitIndices(const Exp* location) {
    const Exps path = pathOf(location);
    for (const Exp* step : path) {
      if (is<Index, Element>(step)) {
        visit(is<Index>(step) ? *the<Index>(step).index : *the<Element>(step).index);
      }
    }
    if (!is<Name>(path.back())) {
      visit(*path.back());
    }
  }

  /// In a variable of the iteration's own, or in what its own alias names: that counted where the alias was bound.
  bool isOwn(const Exps& path) const {
    const auto* root = as<Name>(path.back());
    if (root == nullptr) {
      return llvm::none_of(path, isIndirect) || holds<StringLiteral>(path.back());
    }
    const auto isForeign = [&](const Exp* step) {
      const Exp* alias = is<Through>(step) ? the<Through>(step).alias : nullptr;
      return isIndirect(step) && !is<Name>(is<Unwrap>(alias) ? the<Unwrap>(alias).option : alias);
    };
    return own.contains(root->symbol) && llvm::none_of(path, isForeign);
  }

  const Symbol* distinctIn(const Index& index) const {
    const Exp* exp = index.index;
    while (is<Cast>(exp) && isInteger(exp->type) && bitsOf(the<NumberType>(exp->type).number) >= 32) {
      exp = the<Cast>(exp).value;
    }
    const auto* name = as<Name>(exp);
    return name != nullptr && llvm::is_contained(split.distinct, name->symbol) ? name->symbol : nullptr;
  }

  /// What lies behind an alias or a pointer in an element is no part of that element.
  const Index* elementIn(const Exps& path) const {
    for (const Exp* step : llvm::make_range(path.begin(), llvm::find_if(path, isIndirect))) {
      if (is<Index>(step) && distinctIn(the<Index>(step)) != nullptr) {
        return &the<Index>(step);
      }
    }
    return nullptr;
  }

  void read(const Exp* location) {
    visitIndices(location);
    if (const Exps path = pathOf(location); !isOwn(path)) {
      reads.push_back({location, elementIn(path)});
    }
  }

  void write(const Exp* location) {
    visitIndices(location);
    const Exps path = pathOf(location);
    if (isOwn(path)) {
      wroteAlias |= llvm::any_of(path, isIndirect);
    } else if (const Index* element = elementIn(path)) {
      writes.push_back({location, element});
    } else {
      refuse(location->loc, "more than one iteration may write " + quoted(location));
    }
  }

  /// Whether a value of the type may have a vector of these elements inside it.
  bool mayHold(const Type* type, const Type* elements, unsigned depth = 0) const {
    constexpr unsigned deepest = 8;
    if (const auto* vector = as<VectorType>(type)) {
      return same(vector->element, elements) || mayHold(vector->element, elements, depth);
    }
    if (const auto* option = as<OptionType>(type)) {
      return mayHold(option->value, elements, depth);
    }
    const Data* data = is<DataType>(type) ? declared.data.lookup(the<DataType>(type).data) : nullptr;
    const auto fieldHolds = [&](const Stmt* field) { return mayHold(the<Var>(field).type, elements, depth + 1); };
    for (; data != nullptr; data = declared.data.lookup(data->parent)) {
      if (depth == deepest || llvm::any_of(data->fields, fieldHolds)) {
        return true;
      }
    }
    return false;
  }

  bool collides(const Access& written, const Access& other) const {
    const Exp* vector = written.element->vector;
    const Exps path = pathOf(other.location);
    for (const Exp* step : path) {
      const auto* index = as<Index>(step);
      const bool indexesIt =
          index != nullptr && same(elementsOf(index->vector), elementsOf(vector)) && mayBeSame(index->vector, vector);
      if ((indexesIt && distinctIn(*index) != distinctIn(*written.element)) ||
          (is<Deref, Element>(step) && !holds<StringLiteral>(step))) {
        return true;
      }
    }
    // A whole value is read, which the vector may be, or be a part of.
    const Exps writtenPath = pathOf(vector);
    const bool mayOverlap = same(path.back(), writtenPath.back()) || llvm::any_of(path, isIndirect) ||
                            llvm::any_of(writtenPath, isIndirect);
    return other.element == nullptr && mayOverlap && mayHold(other.location->type, elementsOf(vector));
  }

  const Split& split;
  const Declared& declared;
  llvm::DenseSet<const Symbol*> own;
  std::vector<Access> reads;
  std::vector<Access> writes;
  llvm::DenseMap<const Code*, bool> writesAliases;
  bool wroteAlias = false;
  std::optional<Obstacle> obstacle;
};

} // namespace

Declared::Declared(const Program& program) : data(declarationsOf<Data>(&program)) {
  forEach<Code>(&program, [&](const Code& code) {
    codes[code.name].push_back(&code);
    if (code.variantOf != nullptr) {
      codes[code.variantOf].push_back(&code);
    }
  });
}

std::optional<Obstacle> findObstacle(const Split& split, const Declared& declared) {
  return Prover(split, declared).run();
}

} // namespace ceuc::pascalscript
