// The part of a pass that knows no languages: it walks a tree, applies rules, and copies only what changed.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/BitVector.h>

#include <vector>

namespace ceuc {

class Rewriter;

/// What a pass does at one form. `pass.hpp` fills it in.
struct Rule {
  void (*enter)(Rewriter&, const Node&) = nullptr;
  const Node* (*replace)(Rewriter&, const Node&) = nullptr;
  const Node* (*rewrite)(Rewriter&, const Node&) = nullptr;
  void (*leave)(Rewriter&, const Node&) = nullptr;
};

class RuleTable {
public:
  Rule& at(const Form& form);
  /// Null if the pass only has to translate the form's children.
  const Rule* of(const Form& form) const {
    if (forms.contains(form) && form.id < rules.size()) {
      return &rules[form.id];
    }
    return visitsAll ? &any : nullptr;
  }

  /// For the forms that have no rule of their own.
  Rule any;
  FormSet forms;
  bool visitsAll = false;
  bool walksTypes = false;

private:
  std::vector<Rule> rules;
};

class Rewriter : public Builder {
public:
  using Builder::Builder;

  /// Applies the pass to a tree; null gives null. A statement may give a `Splice`.
  const Stmt* translate(const Stmt* tree) { return static_cast<const Stmt*>(translateNode(tree)); }
  const Exp* translate(const Exp* tree) { return static_cast<const Exp*>(translateNode(tree)); }
  const Type* translate(const Type* tree) { return static_cast<const Type*>(translateNode(tree)); }
  const Part* translate(const Part* tree) { return static_cast<const Part*>(translateNode(tree)); }
  const Node* translateNode(const Node* tree) { return tree != nullptr && concerns(*tree) ? apply(*tree) : tree; }
  /// In order. A list of statements takes in what they `hoist`.
  template <class S> List<S> translate(List<S> trees) {
    const List<Node> result =
        translateList({reinterpret_cast<const Node* const*>(trees.data()), trees.size()}, S::sort);
    return {reinterpret_cast<const S* const*>(result.data()), result.size()};
  }
  /// The node with its children translated, and no rule applied to itself.
  template <class F> const F* descend(const F& node) { return static_cast<const F*>(translateChildren(node)); }
  /// Inside `rewrite`: the node as it was before its children, and its type, were translated.
  template <class F> const F& original(const F& /*rewritten*/) const { return static_cast<const F&>(*current); }

  /// Puts a finished statement just before the one that is being translated, in the nearest list of statements.
  void hoist(const Stmt* statement) { hoisted.push_back(statement); }
  /// Runs `work`, and gives back what it hoisted in place of hoisting it.
  Stmts captureHoisted(llvm::function_ref<void()> work);
  /// Puts a finished declaration at the start of the program.
  void addGlobal(const Stmt* declaration) { globals.push_back(declaration); }
  /// Adds to one of the pass's counters in `--stats`.
  void count(llvm::StringRef counter, int64_t amount = 1);

  /// The pass's input.
  const Program& program() const { return *input; }

  /// For `CEU_PASS`.
  const Program* run(const RuleTable& table, const Program& tree);

private:
  bool concerns(const Node& tree) const {
    detail::prefetchPast(tree);
    return tree.forms().intersects(wanted);
  }
  const Node* apply(const Node& node);
  const Node* applyRule(const Node& node);
  const Node* applyToType(const Node& type);
  const Node* translateChildren(const Node& node);
  List<Node> translateList(List<Node> trees, Sort sort);
  void translateTypeOf(Symbol* symbol);

  const RuleTable* rules = nullptr;
  /// A subtree with none of these is left as it is.
  FormSet wanted;
  const Program* input = nullptr;
  const Node* current = nullptr;
  Stmts hoisted;
  Stmts globals;
  llvm::DenseMap<const Node*, const Node*> translatedTypes;
  llvm::BitVector retyped;
};

} // namespace ceuc
