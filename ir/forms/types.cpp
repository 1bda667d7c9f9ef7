#include "ceuc/forms/types.hpp"

namespace ceuc {

unsigned bitsOf(Number number) {
  switch (number) {
  case Number::Byte:
  case Number::S8:
  case Number::U8: return 8;
  case Number::S16:
  case Number::U16: return 16;
  case Number::Usize:
  case Number::Ssize:
  case Number::S64:
  case Number::U64:
  case Number::R64: return 64;
  default: return 32;
  }
}

unsigned leastBitsOf(Number number) {
  const bool targetChooses =
      number == Number::Int || number == Number::Uint || number == Number::Usize || number == Number::Ssize;
  return targetChooses ? 16 : bitsOf(number);
}

bool isSigned(Number number) {
  return number == Number::Int || number == Number::Ssize || (number >= Number::S8 && number <= Number::S64) ||
         isReal(number);
}

bool isReal(Number number) { return number >= Number::Real; }

bool isNumber(const Type* type, Number number) {
  return is<NumberType>(type) && the<NumberType>(type).number == number;
}
bool isInteger(const Type* type) { return is<NumberType>(type) && !isReal(the<NumberType>(type).number); }
bool isReal(const Type* type) { return is<NumberType>(type) && isReal(the<NumberType>(type).number); }

} // namespace ceuc
