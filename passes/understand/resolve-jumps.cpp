// resolve-jumps: Resolved -> Resolved
//
//   loop i do                     loop/outer i do
//       loop do                       loop/inner do
//           break;        ==>             break/inner;
//           break/i;                      break/outer;
//       end                           end
//   end                           end
//
// Each `break`, `continue` and `escape` now holds the label of what it leaves, so a later pass may wrap it in loops and
// blocks of its own. A plugin's form is a loop if it `Repeats`, and a jump like `break` if it `Jumps` and has a
// `label`. A bare `escape` passes through every `do` that has a label, `do/_` too.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <vector>

namespace ceuc {
namespace {

/// What a message calls a form that no jump may leave. Empty for any other form.
llvm::StringRef boundaryName(const Node* node) {
  if (is<Code, OutputBody>(node)) {
    return is<Code>(node) ? "`code`" : "`output`";
  }
  return is<Async, Thread, Interrupt>(node) ? "`async`" : "";
}

const FieldInfo* labelField(const Form& form, Shape shape) {
  const auto* field = llvm::find_if(
      form.fields, [&](const FieldInfo& each) { return each.shape == shape && llvm::StringRef(each.name) == "label"; });
  return field != form.fields.end() ? field : nullptr;
}

bool isControlledBy(const Node* loop, llvm::StringRef name) {
  const Exp* variable = is<NumericLoop>(loop) ? the<NumericLoop>(loop).variable : nullptr;
  if (is<Outer>(variable)) {
    variable = the<Outer>(variable).value;
  }
  const bool isUndeclared = variable != nullptr && is<ErrorType>(variable->type);
  return isUndeclared || (is<Name>(variable) && the<Name>(variable).symbol->name == name);
}

bool takesEscape(const Node* node, llvm::StringRef name) {
  if (const auto* block = as<Do>(node)) {
    return block->label->name == name && name != "_";
  }
  const bool isAssignedAsync = is<Async>(node) && !the<Async>(node).targets.empty();
  return name.empty() && (is<Program, Code, OutputBody>(node) || isAssignedAsync);
}

struct ResolveJumps : Pass<Resolved> {
  using Pass::Pass;

  const Node* replaceAny(const Node& node) {
    if (!holdsTrait(&node, Jumps)) {
      return &node;
    }
    if (const FieldInfo* field = node.form->has(Jumps) ? labelField(*node.form, Shape::Use) : nullptr) {
      return aim(node, *field);
    }
    if (!node.form->has(Repeats) && labelField(*node.form, Shape::Def) == nullptr) {
      return descend(node);
    }
    enclosing.push_back(&node);
    const Node* result = descend(node);
    enclosing.pop_back();
    return result;
  }

private:
  const Node* aim(const Node& jump, const FieldInfo& field) {
    const Symbol* written = valueOf<Use>(jump, field);
    if (written != nullptr && written->kind == SymbolKind::Label) {
      return &jump;
    }
    const Node* target = find(jump, written != nullptr ? written->name : "");
    if (target == nullptr) {
      return splice({});
    }
    const Form& form = *target->form;
    Node* aimed = copy(jump);
    slotOf<Use>(*aimed, field) =
        valueOf<Def>(*target, form.has(Repeats) ? *form.definition : *labelField(form, Shape::Def));
    return finish(aimed);
  }

  const Node* find(const Node& jump, llvm::StringRef name) {
    const Node* boundary = nullptr;
    for (const Node* node : llvm::reverse(enclosing)) {
      const bool matches = is<Escape>(&jump) ? takesEscape(node, name)
                                             : node->form->has(Repeats) && (name.empty() || isControlledBy(node, name));
      if (matches && boundary != nullptr) {
        error(here, "unmatched-jump", spelled(jump, name) + " cannot leave its " + boundaryName(boundary))
            .note(boundary->loc, "the " + boundaryName(boundary) + " starts here");
        return nullptr;
      }
      if (matches) {
        return node;
      }
      if (boundary == nullptr && !boundaryName(node).empty()) {
        boundary = node;
      }
    }
    error(here, "unmatched-jump", spelled(jump, name) + " needs " + needed(jump, name) + " around it");
    return nullptr;
  }

  static std::string spelled(const Node& jump, llvm::StringRef name) {
    const llvm::StringRef keyword = llvm::StringRef(jump.form->format).take_while(llvm::isAlpha);
    return ("`" + keyword + (name.empty() ? "" : "/") + name + "`").str();
  }

  static std::string needed(const Node& jump, llvm::StringRef name) {
    if (is<Escape>(&jump)) {
      return ("a `do/" + name + "`").str();
    }
    return name.empty() ? "a loop" : ("a numeric loop over `" + name + "`").str();
  }

  std::vector<const Node*> enclosing;
};

} // namespace

CEU_PASS(ResolveJumps, "resolve-jumps", "Aims each break, continue and escape at the label of what it leaves.");

} // namespace ceuc
