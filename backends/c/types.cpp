// C's declarators, which are read from the inside out.
#include "backends/c/expressions.hpp"

namespace ceuc::c {
namespace {

std::string standardName(Number number) {
  switch (number) {
  case Number::Int: return "int";
  case Number::Uint: return "unsigned";
  case Number::Byte: return "uint8_t";
  case Number::Usize: return "size_t";
  case Number::Ssize: return "ptrdiff_t";
  default:
    if (isReal(number)) {
      return number == Number::R64 ? "double" : "float";
    }
    return (isSigned(number) ? "int" : "uint") + std::to_string(bitsOf(number)) + "_t";
  }
}

} // namespace

std::string Expressions::declaration(const Type* type, const std::string& name) {
  if (const auto* pointer = as<PointerType>(type)) {
    return declaration(pointer->target, is<ArrayType>(pointer->target) ? "(*" + name + ")" : "*" + name);
  }
  if (const auto* array = as<ArrayType>(type)) {
    const auto* length = as<IntLiteral>(array->length);
    const bool empty = length != nullptr && length->value == 0; // C has no empty array
    return declaration(array->element, name + "[" + (empty ? "1" : value(array->length)) + "]");
  }
  if (const auto* function = as<FunctionType>(type)) {
    std::string parameters;
    for (const Type* parameter : function->parameters) {
      parameters += (parameters.empty() ? "" : ", ") + declaration(parameter);
    }
    return declaration(function->result, "(*" + name + ")(" + (parameters.empty() ? "void" : parameters) + ")");
  }
  std::string base = "void";
  if (const auto* number = as<NumberType>(type)) {
    // Arduino has no `ssize`.
    base = standard || number->number == Number::Ssize ? standardName(number->number) : spelling(number->number).str();
  } else if (const auto* record = as<RecordType>(type)) {
    base = unit.names.of(record->record).str();
  } else if (const auto* foreign = as<NativeType>(type); foreign != nullptr && !foreign->name.empty()) {
    base = foreign->name.str();
  } else if (is<BoolType>(type)) {
    base = "bool";
  }
  const size_t stars = std::min(name.find_first_not_of('*'), name.size());
  return base + name.substr(0, stars) + (stars == name.size() ? "" : " ") + name.substr(stars);
}

std::string Expressions::parametersFor(const Event& event) {
  std::string parameters;
  for (size_t i = 0; i < event.payload.size(); ++i) {
    parameters += (i == 0 ? "" : ", ") + declaration(event.payload[i], "_" + std::to_string(i + 1));
  }
  return "(" + (parameters.empty() ? "void" : parameters) + ")";
}

} // namespace ceuc::c
