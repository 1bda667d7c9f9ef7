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
    forms.insert(child->forms);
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
  void* memory = compilation.arena.Allocate(node.form->size, alignof(Int));
  return static_cast<Node*>(std::memcpy(memory, &node, node.form->size));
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

Uses Builder::keep(Uses symbols) { return symbols.empty() ? Uses() : symbols.copy(compilation.arena); }

Text Builder::text(const llvm::Twine& characters) {
  llvm::SmallString<64> buffer;
  return characters.toStringRef(buffer).copy(compilation.arena);
}

void Builder::own(Node& node) {
  for (const FieldInfo& field : node.form->fields) {
    if (field.shape == Shape::List) {
      slotOf<List<Node>>(node, field) = keep(valueOf<List<Node>>(node, field));
    } else if (field.shape == Shape::Uses) {
      slotOf<Uses>(node, field) = keep(valueOf<Uses>(node, field));
    } else if (field.shape == Shape::Text) {
      slotOf<Text>(node, field) = valueOf<Text>(node, field).copy(compilation.arena);
    }
  }
}

const Node* Builder::finish(Node* node) {
  const Form& form = *node->form;
  FormSet forms;
  forms.insert(form);
  for (const FieldInfo& field : form.fields) {
    if (field.shape == Shape::Ref || field.shape == Shape::Opt) {
      auto& child = slotOf<const Node*>(*node, field);
      if (const auto* several = as<Splice>(child)) {
        const At at(*this, several->loc);
        const List<Stmt> statements = several->statements;
        child = statements.size() == 1 && is<Block>(statements.front()) ? statements.front() : block(statements);
      }
      include(forms, form, child);
    } else if (field.shape == Shape::List) {
      for (const Node* child : valueOf<List<Node>>(*node, field)) {
        include(forms, form, child);
      }
    }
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
  node->forms = forms;
  return node;
}

const Node* Builder::build(const Form& form, const Type* type, std::initializer_list<const void*> fields) {
  Node* node = blank(form);
  const void* const* value = fields.begin();
  for (const FieldInfo& field : form.fields) {
    copyField(&slotOf<char>(*node, field), *value++, field.shape);
  }
  if (form.sort == Sort::Exp) {
    static_cast<Exp*>(node)->type = type;
  }
  own(*node);
  return finish(node);
}

const Node* Builder::adopt(const Node& temporary) {
  Node* node = copy(temporary);
  own(*node);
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
  return new (compilation.arena) Symbol{text(name), kind, false, false, compilation.symbolCount++, here, type};
}

Symbol* Builder::fresh(const llvm::Twine& name, SymbolKind kind, const Type* type) {
  Symbol* made = symbol(name, kind, type);
  made->generated = true;
  return made;
}

} // namespace ceuc
