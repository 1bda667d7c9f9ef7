// Completes the tables of forms and languages. They describe C++ types, so a process has one of each.
#include "ceuc/forms/common.hpp"
#include "ceuc/reflect.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Allocator.h>

#include <array>

namespace ceuc {
namespace {

struct Tables {
  llvm::BumpPtrAllocator memory;
  /// The first bit of a `FormSet` belongs to no form.
  uint16_t nextId = 1;
  std::array<FormSet, 16> withTrait;
};

Tables& tables() {
  static Tables instance;
  return instance;
}

void addSlot(Form& form, const FieldInfo& field) {
  assert(field.offset <= UINT8_MAX && "a form has at most ten fields");
  const Slot slot{static_cast<uint8_t>(field.offset), field.shape, field.sort};
  if (field.shape == Shape::Ref || field.shape == Shape::Opt || field.shape == Shape::List) {
    form.children.add(slot);
  } else if (field.shape == Shape::Def || field.shape == Shape::Use || field.shape == Shape::Uses) {
    form.symbols.add(slot);
  }
}

} // namespace

void detail::complete(Form& form, size_t size, llvm::ArrayRef<FieldInfo> fields) {
  form.id = tables().nextId++;
  form.size = static_cast<uint16_t>(size);
  form.fields = fields.copy(tables().memory);
  if (form.has(Repeats)) {
    form.traits |= Scoped;
  }
  for (const FieldInfo& field : form.fields) {
    addSlot(form, field);
    if (field.shape == Shape::Def && form.definition == nullptr) {
      form.definition = &field;
    } else if (field.sort == Sort::Type && field.shape != Shape::List && llvm::StringRef(field.name) == "type") {
      form.declaredType = &field;
    }
  }
  for (unsigned bit = 0; bit < tables().withTrait.size(); ++bit) {
    if (form.has(1U << bit)) {
      tables().withTrait[bit].insert(form);
    }
  }
}

void detail::complete(Language& language, const Language* parent, llvm::ArrayRef<const Form*> removed,
                      llvm::ArrayRef<const Form*> added) {
  assert((parent == nullptr || parent->described) && "register a language's parent before it");
  describeForm<Splice>(); // No language has it, and any pass may build it.
  std::vector<const Form*> members = parent != nullptr ? parent->forms() : std::vector<const Form*>();
  llvm::erase_if(members, [&](const Form* form) { return llvm::is_contained(removed, form); });
  llvm::append_range(members, added);
  language.parent = parent;
  language.removed = removed.copy(tables().memory);
  language.added = added.copy(tables().memory);
  language.members = llvm::ArrayRef<const Form*>(members).copy(tables().memory);
  language.described = true;
}

bool Language::has(const Form& form) const { return llvm::is_contained(members, &form); }

bool holdsTrait(const Node* tree, uint16_t traits) {
  for (unsigned bit = 0; tree != nullptr && (traits >> bit) != 0; ++bit) {
    if (((traits >> bit) & 1U) != 0 && tree->forms().intersects(tables().withTrait[bit])) {
      return true;
    }
  }
  return false;
}

} // namespace ceuc
