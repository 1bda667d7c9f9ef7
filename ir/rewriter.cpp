#include "ceuc/rewriter.hpp"

#include "ir/children.hpp"
#include "ir/copy-on-write.hpp"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace ceuc {

Rule& RuleTable::at(const Form& form) {
  assert(form.size != 0 && "a pass has a rule for a form that no registered language has");
  if (form.id >= rules.size()) {
    rules.resize(form.id + 1);
  }
  forms.insert(form);
  if (form.sort == Sort::Type) {
    walksTypes = true;
  }
  return rules[form.id];
}

const Program* Rewriter::run(const RuleTable& table, const Program& tree) {
  rules = &table;
  input = &tree;
  here = tree.loc;
  wanted = table.forms;
  if (table.visitsAll) {
    wanted.insertAll();
  }
  if (table.walksTypes) {
    wanted.insertDimension();
    retyped.resize(compilation.symbolCount);
  }
  const auto* result = &the<Program>(translateNode(&tree));
  assert(hoisted.empty() && "a statement was hoisted outside any list of statements");
  if (globals.empty()) {
    return result;
  }
  llvm::append_range(globals, statementsOf(result->body));
  const At at(*this, result->body->loc);
  return with(*result, &Program::body, block(globals));
}

const Node* Rewriter::apply(const Node& node) {
  return node.form->sort == Sort::Type ? applyToType(node) : applyRule(node);
}

const Node* Rewriter::applyToType(const Node& type) {
  if (!rules->walksTypes) {
    return &type;
  }
  if (const Node* known = translatedTypes.lookup(&type)) {
    return known;
  }
  const Node* result = applyRule(type);
  translatedTypes[&type] = result;
  return result;
}

inline const Node* Rewriter::applyRule(const Node& node) {
  const Rule* rule = rules->of(*node.form);
  const At at(*this, node.loc ? node.loc : here);
  if (rule == nullptr) {
    return translateChildren(node);
  }
  const Node* const outer = std::exchange(current, &node);
  if (rule->enter != nullptr) {
    rule->enter(*this, node);
  }
  const Node* result = rule->replace != nullptr ? rule->replace(*this, node) : translateChildren(node);
  if (rule->rewrite != nullptr) {
    result = rule->rewrite(*this, *result);
  }
  if (rule->leave != nullptr) {
    rule->leave(*this, node);
  }
  current = outer;
  return result;
}

const Node* Rewriter::translateChildren(const Node& node) {
  if (rules->walksTypes) {
    forEachSymbol(node, [&](Symbol* symbol, Shape /*shape*/) { translateTypeOf(symbol); });
  }
  CopyOnWrite result(*this, node);
  for (const Slot& slot : node.form->children) {
    if (slot.shape == Shape::List) {
      result.setChildren(slot, translateList(valueOf<List<Node>>(node, slot), slot.sort));
    } else if (const Node* child = valueOf<const Node*>(node, slot); child != nullptr && concerns(*child)) {
      child = slot.sort == Sort::Type ? applyToType(*child) : applyRule(*child);
      const bool deleted = child == nullptr && slot.shape == Shape::Ref && slot.sort == Sort::Stmt;
      result.setChild(slot, deleted ? block({}) : child);
    }
  }
  if (rules->walksTypes && node.form->sort == Sort::Exp) {
    result.setType(translate(typeSlotOf(node)));
  }
  return result.finish();
}

List<Node> Rewriter::translateList(List<Node> trees, Sort sort) {
  const size_t outerHoists = hoisted.size();
  const auto hoists = [&] { return sort == Sort::Stmt && hoisted.size() > outerHoists; };
  // Most lists stay as they are, and need no copy.
  const Node* const* next = trees.begin();
  const Node* result = nullptr;
  for (;; ++next) {
    if (next == trees.end()) {
      return trees;
    }
    result = translateNode(*next);
    if (result != *next || hoists()) {
      break;
    }
  }
  llvm::SmallVector<const Node*, 32> results(trees.begin(), next);
  for (;; result = translateNode(*next)) {
    if (hoists()) {
      results.append(hoisted.begin() + outerHoists, hoisted.end());
      hoisted.resize(outerHoists);
    }
    results.push_back(result);
    if (++next == trees.end()) {
      return keep(List<Node>(results));
    }
  }
}

void Rewriter::translateTypeOf(Symbol* symbol) {
  if (symbol->id < retyped.size() && !retyped.test(symbol->id)) {
    retyped.set(symbol->id);
    symbol->type = translate(symbol->type);
  }
}

void Rewriter::count(llvm::StringRef counter, int64_t amount) {
  auto found = compilation.counters.find(std::string_view(counter));
  if (found == compilation.counters.end()) {
    found = compilation.counters.emplace(counter, 0).first;
  }
  found->second += amount;
}

Stmts Rewriter::captureHoisted(llvm::function_ref<void()> work) {
  const size_t outerHoists = hoisted.size();
  work();
  Stmts captured(hoisted.begin() + outerHoists, hoisted.end());
  hoisted.resize(outerHoists);
  return captured;
}

} // namespace ceuc
