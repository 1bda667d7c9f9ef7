#include "passes/data/hierarchy.hpp"

#include "ceuc/traverse.hpp"
#include "passes/data/names.hpp"

namespace ceuc::data {
namespace {

void number(Subtype& type, int64_t& next) {
  type.tag = next++;
  if (type.parent != nullptr) {
    type.fields = type.parent->fields;
  }
  for (const Stmt* field : type.data->fields) {
    type.fields.push_back(declaredBy(field));
  }
  for (Subtype* child : type.children) {
    number(*child, next);
  }
  type.lastTag = next - 1;
}

} // namespace

Hierarchies::Hierarchies(Builder& maker, const Program& program) : builder(maker) {
  forEach<Data>(&program, [&](const Data& data) { all[data.name].data = &data; });
  for (auto& [symbol, type] : all) {
    if (type.data->parent != nullptr) {
      type.parent = &all.find(type.data->parent)->second;
      type.parent->children.push_back(&type);
    }
  }
  for (auto& [symbol, type] : all) {
    if (type.parent == nullptr) {
      int64_t next = 0;
      number(type, next);
    }
  }
}

const Subtype* Hierarchies::find(const Type* type) const {
  return is<DataType>(type) ? find(the<DataType>(type).data) : nullptr;
}

const Subtype* Hierarchies::find(const Symbol* data) const {
  const auto found = all.find(data);
  const bool related = found != all.end() && (found->second.parent != nullptr || !found->second.children.empty());
  return related ? &found->second : nullptr;
}

llvm::ArrayRef<Symbol*> Hierarchies::fieldsOf(const Type* type) const {
  return is<DataType>(type) ? llvm::ArrayRef<Symbol*>(all.find(the<DataType>(type).data)->second.fields)
                            : llvm::ArrayRef<Symbol*>();
}

Symbol* Hierarchies::member(const Subtype& type, Symbol* field) {
  if (field != nullptr && (type.parent == nullptr || !llvm::is_contained(type.parent->fields, field))) {
    return field;
  }
  Symbol*& own = members[{&type, field}];
  if (own == nullptr) {
    own = field != nullptr ? builder.symbol(field->name, SymbolKind::Field, field->type)
                           : builder.symbol(tagName, SymbolKind::Field, tagFor(type)->type);
  }
  return own;
}

const Exp* Hierarchies::tagFor(const Subtype& type) {
  return builder.integer(type.tag, builder.numberType(Number::S16));
}

const Exp* Hierarchies::tagOf(const Exp* value) {
  return builder.make<Cast>(builder.field(value, member(*find(value->type), nullptr)), builder.intType(), true);
}

const Exp* Hierarchies::hasTag(const Exp* value, const Subtype& type) {
  const Exp* tag = tagOf(value);
  if (type.tag == type.lastTag) {
    return builder.binary(tag, BinaryOp::Equal, builder.integer(type.tag));
  }
  const Exp* atLeast = builder.binary(tag, BinaryOp::GreaterEqual, builder.integer(type.tag));
  return builder.binary(atLeast, BinaryOp::And,
                        builder.binary(tag, BinaryOp::LessEqual, builder.integer(type.lastTag)));
}

const Exp* Hierarchies::tagsAlone(const Type* type) {
  Exps arguments;
  if (const Subtype* own = find(type)) {
    const Exp* tag = tagFor(*own);
    arguments.push_back(own->tag != 0 ? tag : builder.typed<Wildcard>(tag->type));
  }
  for (const Symbol* field : fieldsOf(type)) {
    arguments.push_back(tagsAlone(field->type));
  }
  if (llvm::all_of(arguments, is<Wildcard>)) {
    return builder.typed<Wildcard>(type);
  }
  return builder.make<Construct>(type, arguments);
}

} // namespace ceuc::data
