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

const Node* Rewriter::translateNode(const Node* tree) {
  if (tree == nullptr || (!rules->visitsAll && !tree->forms.intersects(wanted))) {
    return tree;
  }
  if (tree->form->sort != Sort::Type) {
    return apply(*tree);
  }
  if (!rules->walksTypes) {
    return tree;
  }
  if (const Node* known = translatedTypes.lookup(tree)) {
    return known;
  }
  const Node* result = apply(*tree);
  translatedTypes[tree] = result;
  return result;
}

const Node* Rewriter::apply(const Node& node) {
  const Rule& rule = rules->of(*node.form);
  const At at(*this, node.loc ? node.loc : here);
  const Node* const outer = std::exchange(current, &node);
  if (rule.enter != nullptr) {
    rule.enter(*this, node);
  }
  const Node* result = rule.replace != nullptr ? rule.replace(*this, node) : translateChildren(node);
  if (rule.rewrite != nullptr) {
    result = rule.rewrite(*this, *result);
  }
  if (rule.leave != nullptr) {
    rule.leave(*this, node);
  }
  current = outer;
  return result;
}

const Node* Rewriter::translateChildren(const Node& node) {
  CopyOnWrite result(*this, node);
  for (const FieldInfo& field : node.form->fields) {
    if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
      const Node* child = valueOf<const Node*>(node, field);
      if (child == nullptr || (!rules->visitsAll && !child->forms.intersects(wanted))) {
        continue;
      }
      child = field.sort == Sort::Type ? translateNode(child) : apply(*child);
      const bool deleted = child == nullptr && field.shape == Shape::Ref && field.sort == Sort::Stmt;
      result.setChild(field, deleted ? block({}) : child);
    } else if (field.shape == Shape::List) {
      result.setChildren(field, translateList(valueOf<List<Node>>(node, field), field.sort));
    } else if (rules->walksTypes) {
      for (Symbol* symbol : symbolsIn(node, field)) {
        translateTypeOf(symbol);
      }
    }
  }
  if (rules->walksTypes && node.form->sort == Sort::Exp) {
    result.setType(translate(typeSlotOf(node)));
  }
  return result.finish();
}

List<Node> Rewriter::translateList(List<Node> trees, Sort sort) {
  llvm::SmallVector<const Node*, 16> results;
  bool changed = false;
  const size_t outerHoists = hoisted.size();
  for (size_t i = 0; i < trees.size(); ++i) {
    const bool concerned = trees[i] != nullptr && (rules->visitsAll || trees[i]->forms.intersects(wanted));
    const Node* result = concerned ? translateNode(trees[i]) : trees[i];
    const bool hoists = sort == Sort::Stmt && hoisted.size() > outerHoists;
    if (!changed && (hoists || result != trees[i])) {
      changed = true;
      results.append(trees.begin(), trees.begin() + i);
    }
    if (hoists) {
      results.append(hoisted.begin() + outerHoists, hoisted.end());
      hoisted.resize(outerHoists);
    }
    if (changed) {
      results.push_back(result);
    }
  }
  return changed ? keep(List<Node>(results)) : trees;
}

void Rewriter::translateTypeOf(Symbol* symbol) {
  if (symbol->id < retyped.size() && !retyped.test(symbol->id)) {
    retyped.set(symbol->id);
    symbol->type = translate(symbol->type);
  }
}

Stmts Rewriter::captureHoisted(llvm::function_ref<void()> work) {
  const size_t outerHoists = hoisted.size();
  work();
  Stmts captured(hoisted.begin() + outerHoists, hoisted.end());
  hoisted.resize(outerHoists);
  return captured;
}

} // namespace ceuc
