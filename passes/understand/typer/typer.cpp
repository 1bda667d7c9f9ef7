// Finds the rule for a node, and types the forms that have none.
#include "passes/understand/typer/typer.hpp"

#include "ceuc/printer.hpp"
#include "ceuc/registry.hpp"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace ceuc {

using namespace understand;

namespace {

const TypingHooks& coreRules() {
  static const TypingHooks rules = [] {
    TypingHooks all;
    for (const auto add :
         {addOperatorRules, addCastRules, addLocationRules, addAssignmentRules, addBindingRules, addDeclarationRules,
          addDataRules, addEventRules, addControlRules, addCodeRules, addNativeRules}) {
      add(all);
    }
    return all;
  }();
  return rules;
}

const Node* typeChild(Typer& typer, const Node* child, Sort sort) {
  switch (sort) {
  case Sort::Stmt: return typer.statement(static_cast<const Stmt*>(child));
  case Sort::Exp: return typer.expression(static_cast<const Exp*>(child));
  case Sort::Type: return typer.type(static_cast<const Type*>(child));
  default: return typer.part(static_cast<const Part*>(child));
  }
}

const Node* typeChildren(Typer& typer, const Node& node) {
  Node* result = typer.copy(node);
  for (const FieldInfo& field : node.form->fields) {
    if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
      slotOf<const Node*>(*result, field) = typeChild(typer, valueOf<const Node*>(node, field), field.sort);
    } else if (field.shape == Shape::List && field.sort == Sort::Stmt) {
      slotOf<List<Stmt>>(*result, field) = typer.statements(valueOf<List<Stmt>>(node, field));
    } else if (field.shape == Shape::List) {
      llvm::SmallVector<const Node*, 4> children;
      for (const Node* child : valueOf<List<Node>>(node, field)) {
        children.push_back(typeChild(typer, child, field.sort));
      }
      slotOf<List<Node>>(*result, field) = typer.keep(children);
    }
    if (&field == node.form->declaredType && declaredBy(result) != nullptr) {
      declaredBy(result)->type = valueOf<const Type*>(*result, field);
    }
  }
  if (node.form->sort == Sort::Exp) {
    static_cast<Exp*>(result)->type = nullptr;
  }
  return typer.finish(result);
}

const Node* applyRule(Typer& typer, const Node* node) {
  if (node == nullptr) {
    return nullptr;
  }
  const At at(typer, node->loc);
  for (const TypingHooks* table : {&typer.state.plugins, &coreRules()}) {
    const auto found = table->rules.find(node->form);
    if (found == table->rules.end()) {
      continue;
    }
    for (const TypingHooks::Rule& rule : found->second) {
      if (const Node* result = rule(typer, *node)) {
        return result;
      }
    }
  }
  return typeChildren(typer, *node);
}

} // namespace

TypingState::TypingState(const Compilation& compilation, const Program& program)
    : plugins(compilation.registry.hooks<TypingHooks>()) {
  forEach<Code>(&program, [&](const Code& code) {
    codes[code.name] = &code;
    if (code.variantOf != nullptr) {
      variants[code.variantOf].push_back(&code);
    }
  });
  forEach<Data>(&program, [&](const Data& declaration) {
    data[declaration.name] = &declaration;
    supertypes.insert(declaration.parent);
    if (declaration.name->internal) {
      predefined[declaration.name->name] = declaration.name;
    }
  });
}

const Stmt* Typer::statement(const Stmt* tree) { return static_cast<const Stmt*>(applyRule(*this, tree)); }
const Part* Typer::part(const Part* tree) { return static_cast<const Part*>(applyRule(*this, tree)); }

List<Stmt> Typer::statements(List<Stmt> trees) {
  const Stmts outer = std::exchange(state.pending, {});
  llvm::SmallVector<const Node*, 16> results;
  for (const Stmt* tree : trees) {
    const Stmt* result = statement(tree);
    llvm::append_range(results, state.pending);
    state.pending.clear();
    results.push_back(result);
  }
  state.pending = outer;
  const List<Node> kept = keep(results);
  return {reinterpret_cast<const Stmt* const*>(kept.data()), kept.size()};
}

const Type* Typer::type(const Type* tree) {
  const auto* result = static_cast<const Type*>(applyRule(*this, tree));
  return holds<ErrorType>(result) ? errorType() : result;
}

const Exp* Typer::expression(const Exp* tree, const Type* hint) {
  if (const Exp* known = state.peeked.lookup(tree)) {
    return known;
  }
  const Type* outer = std::exchange(state.wanted, hint);
  const auto* result = static_cast<const Exp*>(applyRule(*this, tree));
  state.wanted = outer;
  if (result == nullptr || is<AliasOf, Wildcard>(result) || !is<AliasType>(result->type)) {
    return result;
  }
  const At at(*this, result->loc);
  return make<Through>(result);
}

const Exp* Typer::peek(const Exp* tree) {
  const Exp* result = expression(tree);
  state.peeked[tree] = result;
  return result;
}

const Exp* Typer::value(const Exp* tree) {
  const Exp* result = expression(tree);
  return result == nullptr || isValue(result->type) ? result : wrongKind(*this, result, "a value is needed here");
}

const Exp* Typer::condition(const Exp* tree) {
  const Exp* test = value(tree);
  if (test == nullptr || converts(test->type, boolType())) {
    return convert(test, boolType());
  }
  Diagnostic& complaint = error(test->loc, "type-mismatch",
                                "a condition is a `bool`, but " + quoted(test) + " is " + kindOf(staticType(test)));
  if (is<OptionType>(test->type)) {
    complaint.note({}, "`?` after an option tells whether it is set");
  } else if (is<NumberType, PointerType>(test->type)) {
    complaint.note({}, is<NumberType>(test->type) ? "compare it: `!= 0`" : "compare it: `!= null`");
  }
  return invalid();
}

const Exp* Typer::integerValue(const Exp* tree, const llvm::Twine& role) {
  const Exp* result = value(tree);
  if (result == nullptr || isIntegral(result->type)) {
    return result;
  }
  return wrongKind(*this, result, role + " is an integer", "type-mismatch");
}

const Type* Typer::wanted() const { return state.wanted; }

void Typer::bind(Symbol* variable, const Type* type, llvm::StringRef whyReadOnly) {
  variable->type = type;
  if (!whyReadOnly.empty()) {
    state.readOnly[variable] = {text(whyReadOnly), variable->loc};
  }
}

void Typer::substitute(const Symbol* variable, const Exp* location) { state.substitutes[variable] = location; }

void Typer::expectJumps(const Symbol* label, const Node* receiver) { state.receivers[label] = receiver; }
const Node* Typer::receiverOf(const Symbol* label) const { return state.receivers.lookup(label); }

const Type* Typer::predefined(llvm::StringRef name) {
  Symbol* data = state.predefined.lookup(name);
  return data != nullptr ? make<DataType>(data) : nullptr;
}

const Exp* Typer::reject(Loc loc, llvm::StringRef name, const llvm::Twine& message) {
  error(loc, name, message);
  return invalid();
}

const Exp* Typer::invalid() { return typed<Wildcard>(errorType()); }
const Type* Typer::errorType() { return make<ErrorType>(); }

bool isInvalid(const Type* type) { return is<ErrorType>(type); }
bool isInvalid(const Exp* exp) { return exp != nullptr && isInvalid(exp->type); }

std::string quoted(const Node* tree) {
  constexpr size_t longest = 48;
  std::string written = toString(tree);
  if (written.size() > longest) {
    const size_t space = written.rfind(' ', longest);
    written = written.substr(0, space != std::string::npos ? space : written.size()) + " ...";
  }
  return "`" + written + "`";
}

} // namespace ceuc
