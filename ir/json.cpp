#include "ceuc/json.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>

#include <array>
#include <charconv>
#include <cmath>

namespace ceuc {

Json::Json(double value) {
  if (std::isfinite(value)) {
    std::array<char, 32> digits{};
    written.assign(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
  }
}

Json::Json(llvm::StringRef text) : written("\"") {
  while (!text.empty()) {
    const unsigned char first = text.front();
    size_t length = 1;
    if (first == '"' || first == '\\' || first == '\n') {
      written += {'\\', first == '\n' ? 'n' : text.front()};
    } else if (first < ' ' || first == '<') {
      written += "\\u00" + llvm::toHex(text.take_front());
    } else if (llvm::isLegalUTF8Sequence(text.bytes_begin(), text.bytes_end()) != 0) {
      length = llvm::getNumBytesForUTF8(first);
      written += text.take_front(length);
    } else {
      written += "\\uFFFD";
    }
    text = text.drop_front(length);
  }
  written += '"';
}

Json Json::object(std::initializer_list<std::pair<llvm::StringRef, Json>> members) {
  Json made;
  made.written = "{}";
  for (const auto& [key, value] : members) {
    made.add(key, value);
  }
  return made;
}

Json& Json::add(llvm::StringRef key, const Json& value) {
  written.pop_back();
  written.append(written.size() > 1 ? "," : "").append(Json(key).written).append(":").append(value.written) += '}';
  return *this;
}

} // namespace ceuc
