// Each conversion is parsed here and handed to the C library with a value of the right type, so a
// wrong format is reported instead of being obeyed.
#include "backends/interp/printf.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cstdio>

namespace ceuc::interp {
namespace {

constexpr int64_t maxWidth = 1 << 20;

class Formatter {
public:
  Formatter(llvm::function_ref<Value(bool)> values, Memory& store, Stop& status)
      : next(values), memory(store), stop(status) {}

  std::string run(const std::string& format) {
    rest = format;
    while (!rest.empty()) {
      const llvm::StringRef plain = rest.take_front(rest.find('%'));
      text += plain;
      rest = rest.drop_front(plain.size());
      if (rest.consume_front("%%")) {
        text += '%';
      } else if (rest.consume_front("%")) {
        convert();
      }
    }
    return std::move(text);
  }

private:
  llvm::StringRef take(llvm::StringRef characters) {
    const llvm::StringRef taken = rest.take_front(rest.find_first_not_of(characters));
    rest = rest.drop_front(taken.size());
    return taken;
  }

  /// A width or a precision.
  int count() {
    int64_t value = 0;
    bool fits = true;
    if (rest.consume_front("*")) {
      value = static_cast<int32_t>(next(false).bits);
    } else if (const llvm::StringRef digits = take("0123456789"); !digits.empty()) {
      fits = !digits.getAsInteger(10, value);
    }
    if (!fits || value > maxWidth || value < -maxWidth) {
      stop.end(Ending::Limit, "a field of _printf is too wide for the interpreter");
      return 0;
    }
    return static_cast<int>(value);
  }

  uint64_t integer(llvm::StringRef length, Format::Kind kind) {
    const uint8_t narrow = length == "hh" ? 8 : 16;
    const uint8_t wide = length.empty() ? 32 : 64;
    return wrap(next(false), {kind, length.startswith("h") ? narrow : wide}).bits;
  }

  void convert() {
    flags = take("-+ #0");
    width = count();
    precision = rest.consume_front(".") ? count() : -1;
    const llvm::StringRef length = take("hljztL");
    const char letter = rest.empty() ? '\0' : rest.front();
    rest = rest.substr(1);
    const auto among = [&](llvm::StringRef letters) { return letters.contains(letter); };
    if (among("di")) {
      print("lld", static_cast<long long>(integer(length, Format::Signed)));
    } else if (among("ouxX")) {
      print(std::string("ll") + letter, static_cast<unsigned long long>(integer(length, Format::Unsigned)));
    } else if (among("aAeEfFgG")) {
      print(std::string(1, letter), next(true).real());
    } else if (among("c")) {
      print("c", static_cast<int>(next(false).bits & 0xFF));
    } else if (among("s")) {
      print("s", memory.loadText(next(false).bits, precision < 0 ? Memory::maxBlock : precision).c_str());
    } else {
      stop.needsHost(std::string("the conversion %") + (llvm::isPrint(letter) ? letter : '?') + " of _printf");
    }
  }

  template <class T> void print(const std::string& conversion, T value) {
    const std::string format = "%" + flags.str() + "*.*" + conversion;
    const int size = std::snprintf(nullptr, 0, format.c_str(), width, precision, value);
    if (size <= 0) {
      return;
    }
    const size_t start = text.size();
    text.resize(start + size);
    (void)std::snprintf(&text[start], size + 1, format.c_str(), width, precision, value);
  }

  llvm::function_ref<Value(bool)> next;
  Memory& memory;
  Stop& stop;
  llvm::StringRef rest;
  llvm::StringRef flags;
  int width = 0;
  int precision = -1;
  std::string text;
};

} // namespace

std::string formatPrintf(Address format, llvm::function_ref<Value(bool)> next, Memory& memory, Stop& stop) {
  return Formatter(next, memory, stop).run(memory.loadText(format));
}

} // namespace ceuc::interp
