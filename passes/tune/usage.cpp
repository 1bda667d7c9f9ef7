#include "passes/tune/usage.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/host.hpp"

namespace ceuc::tune {

const Exp* enclosingPlace(const Exp* place) {
  if (const auto* field = as<Field>(place)) {
    return field->base;
  }
  const auto* element = as<Element>(place);
  return element != nullptr && is<ArrayType>(element->base->type) ? element->base : nullptr;
}

List<Exp> storedBy(const Node& node) {
  if (const auto* store = as<Assign>(&node)) {
    return store->target;
  }
  return is<EmitOutput>(&node) ? the<EmitOutput>(&node).targets : List<Exp>();
}

bool lendsOperands(const Node& node) {
  if (const auto* call = as<NativeCall>(&node)) {
    const auto* callee = as<NativeName>(call->callee);
    return callee == nullptr || (callee->mode != NativeMode::Pure && callee->name != "printf");
  }
  return is<NativeStatement, NativeExpression, NativeField>(&node) ||
         (is<Element>(&node) && is<NativeType>(the<Element>(&node).base->type));
}

Usage::Usage(const Compilation& compilation, const Program& program, Detail detail)
    : facts(compilation.symbolCount),
      telling(detail == Detail::Counts
                  ? formSet<Name>()
                  : formSet<AddressOf, NativeType, NativeCall, NativeStatement, NativeExpression, NativeField>()) {
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (const auto* var = as<Var>(declaration)) {
      facts[var->name->id].global = true;
      // An interrupt or a thread may run between any two statements.
      facts[var->name->id].escapes |= holds<Export>(&program);
    } else if (const auto* function = as<Function>(declaration)) {
      scan(*function->body);
    } else if (const auto* record = as<Record>(declaration)) {
      for (const Stmt* field : record->fields) {
        facts[declaredBy(field)->id].escapes |= !record->externalName.empty() || holds<Export>(&program);
      }
    } else if (const auto* entry = as<Entry>(declaration)) {
      outputsHaveBodies |= entry->kind == EntryKind::Output;
    }
  }
}

void Usage::scan(const Node& node) {
  if (!node.forms().intersects(telling)) {
    return;
  }
  if (is<Name, Field>(&node)) {
    scanPlace(static_cast<const Exp*>(&node), Access::Read);
  } else if (const auto* store = as<Assign>(&node)) {
    scanPlace(store->target, Access::Write, !is<Zero>(store->value));
    scan(*store->value);
  } else if (const auto* address = as<AddressOf>(&node)) {
    scanPlace(address->location, Access::Escape);
  } else if (const auto* emit = as<EmitOutput>(&node)) {
    llvm::for_each(emit->targets, [&](const Exp* target) { scanPlace(target, Access::Write); });
    llvm::for_each(emit->arguments, [&](const Exp* argument) { scan(*argument); });
  } else if (lendsOperands(node)) {
    forEachChild(node, [&](const Node& child) { scanPlace(static_cast<const Exp*>(&child), Access::Escape); });
  } else {
    forEachChild(node, [&](const Node& child) { scan(child); });
  }
}

void Usage::scanPlace(const Exp* place, Access access, bool whole) {
  if (const Symbol* variable = variableOf(place)) {
    Facts& known = facts[variable->id];
    known.reads += access != Access::Write ? 1 : 0;
    known.writes += access != Access::Read ? 1 : 0;
    known.escapes |= access == Access::Escape || is<NativeType>(place->type);
    known.usedWhole |= whole;
  } else if (const Exp* outer = enclosingPlace(place)) {
    if (is<Field>(place) && access == Access::Escape) {
      facts[the<Field>(place).field->id].escapes = true;
    }
    scanPlace(outer, access, !is<Field>(place));
    if (const auto* element = as<Element>(place)) {
      scan(*element->index);
    }
  } else if (is<Cast>(place) && access != Access::Read && !is<NumberType, PointerType>(place->type)) {
    scanPlace(the<Cast>(place).value, Access::Escape);
  } else {
    scan(*place);
  }
}

} // namespace ceuc::tune
