// The text of traces and logs.
#include "ceuc/trace.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

#include <cmath>

namespace ceuc::host {
namespace {

void printTime(llvm::raw_ostream& out, int64_t microseconds) {
  constexpr int64_t second = 1000000;
  out << microseconds / second << llvm::format(".%06d", static_cast<int>(microseconds % second));
}

void printText(llvm::raw_ostream& out, const std::string& text) {
  constexpr std::string_view escaped = "\n\r\t\\\"";
  constexpr std::string_view letters = "nrt\\\"";
  out << '"';
  for (const char c : text) {
    if (const size_t at = escaped.find(c); at != std::string_view::npos) {
      out << '\\' << letters[at];
    } else if (llvm::isPrint(c)) {
      out << c;
    } else {
      out << llvm::format("\\x%02X", static_cast<unsigned char>(c));
    }
  }
  out << '"';
}

void printValue(llvm::raw_ostream& out, const FieldType& type, const FieldValue& value) {
  if (!value.isSet) {
    out << (type.optional ? "_" : "null");
    return;
  }
  switch (type.kind) {
  case FieldType::Bool: out << (value.integer != 0 ? "true" : "false"); break;
  case FieldType::Signed: out << static_cast<int64_t>(value.integer); break;
  case FieldType::Unsigned: out << value.integer; break;
  case FieldType::Real:
    if (std::isnan(value.real)) {
      out << "nan";
    } else {
      out << llvm::format(type.bits == 32 ? "%.7g" : "%.15g", value.real);
    }
    break;
  case FieldType::Text: printText(out, value.text); break;
  case FieldType::Opaque: out << '?'; break;
  }
}

std::string line(const char* before, int64_t microseconds, const char* after, const EventType& event,
                 const std::vector<FieldValue>& values) {
  std::string text;
  llvm::raw_string_ostream out(text);
  out << before;
  printTime(out, microseconds);
  out << after << event.name;
  for (size_t i = 0; i < values.size(); ++i) {
    printValue(out << ' ', event.fields[i], values[i]);
  }
  out << '\n';
  return out.str();
}

} // namespace

std::string traceLine(int64_t microseconds, Direction direction, const EventType& event,
                      const std::vector<FieldValue>& values) {
  return line("", microseconds, direction == Direction::In ? " in " : " out ", event, values);
}

std::string logLine(int64_t microseconds, const EventType& event, const std::vector<FieldValue>& values) {
  return line("[", microseconds, "s] ", event, values);
}

} // namespace ceuc::host
