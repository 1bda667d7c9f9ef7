// Builds nodes of any form, from its table.
#include "ceuc/builder.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallString.h>

#include <cstring>

namespace ceuc {
namespace {

/// Each size is a constant, so that no copy is a call.
void copyField(void* to, const void* from, Shape shape) {
  switch (shape) {
  case Shape::List:
  case Shape::Uses:
  case Shape::Text: std::memcpy(to, from, sizeof(Text)); break;
  case Shape::Flag:
  case Shape::Choice: std::memcpy(to, from, 1); break;
  case Shape::Int:
  case Shape::Real: std::memcpy(to, from, sizeof(Int)); break;
  default: std::memcpy(to, from, sizeof(void*));
  }
}

inline void include(FormSet& forms, const Form& parent, const Node* child) {
  if (child == nullptr) {
    return;
  }
  if (parent.sort == Sort::Type && child->form->sort == Sort::Exp) {
    forms.insertDimension();
  } else {
    forms.insert(child->forms());
  }
}

} // namespace

Node* Builder::blank(const Form& form) {
  assert(form.size != 0 && "no registered language has this form");
  void* memory = compilation.arena.Allocate(form.size, alignof(Int));
  std::memset(memory, 0, form.size);
  auto* node = static_cast<Node*>(memory);
  node->form = &form;
  node->loc = here;
  return node;
}

Node* Builder::copy(const Node& node) {
  const size_t size = node.form->size;
  auto* memory = static_cast<char*>(compilation.arena.Allocate(size, alignof(Int)));
  // A node is a few words, for which a call of `memcpy` costs more than the copy.
  std::memcpy(memory, &node, sizeof(Node));
  for (size_t at = sizeof(Node); at < size; at += sizeof(void*)) {
    std::memcpy(memory + at, reinterpret_cast<const char*>(&node) + at, sizeof(void*));
  }
  return reinterpret_cast<Node*>(memory);
}

List<Node> Builder::keep(List<Node> nodes) {
  if (llvm::none_of(nodes, [](const Node* node) { return node == nullptr || is<Splice>(node); })) {
    return nodes.empty() ? List<Node>() : nodes.copy(compilation.arena);
  }
  llvm::SmallVector<const Node*, 16> flat;
  for (const Node* node : nodes) {
    if (const auto* several = as<Splice>(node)) {
      llvm::append_range(flat, several->statements);
    } else if (node != nullptr) {
      flat.push_back(node);
    }
  }
  return keep(flat);
}

Uses Builder::keep(Uses symbols) { return symbols.empty() ? Uses() : symbols.copy(compilation.lastingArena); }

Text Builder::text(const llvm::Twine& characters) {
  llvm::SmallString<64> buffer;
  return characters.toStringRef(buffer).copy(compilation.lastingArena);
}

inline void Builder::own(Node& node, const FieldInfo& field) {
  if (field.shape == Shape::List) {
    slotOf<List<Node>>(node, field) = keep(valueOf<List<Node>>(node, field));
  } else if (field.shape == Shape::Uses) {
    slotOf<Uses>(node, field) = keep(valueOf<Uses>(node, field));
  } else if (field.shape == Shape::Text) {
    slotOf<Text>(node, field) = valueOf<Text>(node, field).copy(compilation.lastingArena);
  }
}

inline const FormSet* Builder::share(const FormSet& forms) {
  constexpr unsigned indexBits = 12;
  if (compilation.recentForms.empty()) {
    compilation.recentForms.resize(size_t{1} << indexBits);
  }
  const FormSet*& recent = compilation.recentForms[forms.hash() >> (64 - indexBits)];
  if (recent == nullptr || *recent != forms) {
    recent = new (compilation.lastingArena) FormSet(forms);
  }
  return recent;
}

const Node* Builder::finish(Node* node) {
  const Form& form = *node->form;
  FormSet forms;
  forms.insert(form);
  for (const Slot& slot : form.children) {
    if (slot.shape == Shape::List) {
      for (const Node* child : valueOf<List<Node>>(*node, slot)) {
        include(forms, form, child);
      }
      continue;
    }
    auto& child = slotOf<const Node*>(*node, slot);
    if (const auto* several = as<Splice>(child)) {
      const At at(*this, several->loc);
      const List<Stmt> statements = several->statements;
      child = statements.size() == 1 && is<Block>(statements.front()) ? statements.front() : block(statements);
    }
    include(forms, form, child);
  }
  if (form.sort == Sort::Exp) {
    const Type*& type = static_cast<Exp*>(node)->type;
    if (type == nullptr && form.typeOf != nullptr) {
      type = form.typeOf(*node, *this);
    }
    include(forms, form, type);
  } else if (Symbol* declared = declaredBy(node); declared != nullptr && form.declaredType != nullptr) {
    declared->type = valueOf<const Type*>(*node, *form.declaredType);
  }
  node->sharedForms = share(forms);
  return node;
}

const Node* Builder::build(const Form& form, const Type* type, std::initializer_list<const void*> fields) {
  assert(form.size != 0 && "no registered language has this form");
  auto* node = new (compilation.arena.Allocate(form.size, alignof(Int))) Node{&form, here};
  const void* const* value = fields.begin();
  for (const FieldInfo& field : form.fields) {
    copyField(&slotOf<char>(*node, field), *value++, field.shape);
    own(*node, field);
  }
  if (form.sort == Sort::Exp) {
    static_cast<Exp*>(node)->type = type;
  }
  return finish(node);
}

const Node* Builder::adopt(const Node& temporary) {
  Node* node = copy(temporary);
  for (const FieldInfo& field : node->form->fields) {
    own(*node, field);
  }
  return finish(node);
}

const Exp* Builder::withType(const Exp* exp, const Type* type) {
  if (exp->type == type) {
    return exp;
  }
  auto* changed = static_cast<Exp*>(copy(*exp));
  changed->type = type;
  return static_cast<const Exp*>(finish(changed));
}

Symbol* Builder::symbol(const llvm::Twine& name, SymbolKind kind, const Type* type) {
  return new (compilation.lastingArena) Symbol{text(name), kind, false, false, compilation.symbolCount++, here, type};
}

Symbol* Builder::fresh(const llvm::Twine& name, SymbolKind kind, const Type* type) {
  Symbol* made = symbol(name, kind, type);
  made->generated = true;
  return made;
}

} // namespace ceuc
