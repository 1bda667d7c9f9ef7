// Turns a text trace into a Value Change Dump (IEEE 1364).
#include "ceuc/trace.hpp"

#include <llvm/ADT/APInt.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/Support/raw_ostream.h>

#include <tuple>

namespace ceuc::host {
namespace {

/// The short code by which a dump names its nth signal.
std::string signalCode(size_t n) {
  constexpr size_t letters = '~' - '!' + 1;
  std::string code;
  do {
    code += static_cast<char>('!' + n % letters);
    n /= letters;
  } while (n != 0);
  return code;
}

bool hasSignal(const FieldType& field) { return field.kind != FieldType::Text && field.kind != FieldType::Opaque; }

unsigned width(const FieldType& field) { return field.kind == FieldType::Bool ? 1 : field.bits; }

/// Removes and gives the first word of `line`. A quoted text is one word.
llvm::StringRef takeWord(llvm::StringRef& line) {
  size_t end = 0;
  for (bool quoted = false; end < line.size() && (quoted || line[end] != ' '); ++end) {
    if (line[end] == '\\') {
      ++end;
    } else if (line[end] == '"') {
      quoted = !quoted;
    }
  }
  const llvm::StringRef word = line.substr(0, end);
  line = line.substr(end + 1);
  return word;
}

class Waveform {
public:
  explicit Waveform(llvm::raw_ostream& stream) : out(stream) {}

  void declare(llvm::StringRef scope, const std::vector<EventType>& list) {
    out << "$scope module " << scope << " $end\n";
    for (const EventType& event : list) {
      events[event.name] = {&event, signals};
      out << "$var event 1 " << signalCode(signals++) << ' ' << event.name << " $end\n";
      for (size_t i = 0; i < event.fields.size(); ++i, ++signals) {
        const FieldType& field = event.fields[i];
        if (hasSignal(field)) {
          out << "$var " << (field.kind == FieldType::Real ? "real " : "wire ") << width(field) << ' '
              << signalCode(signals) << ' ' << event.name << '_' << i + 1 << " $end\n";
        }
      }
    }
    out << "$upscope $end\n";
  }

  void record(llvm::StringRef line) {
    const auto [seconds, fraction] = takeWord(line).split('.');
    takeWord(line);
    const auto found = events.find(takeWord(line));
    uint64_t time = 0;
    if (found == events.end() || llvm::StringRef((seconds + fraction).str()).getAsInteger(10, time)) {
      return;
    }
    if (time != now) {
      out << '#' << time << '\n';
    }
    now = time;
    size_t signal = found->second.firstSignal;
    out << '1' << signalCode(signal) << '\n';
    for (const FieldType& field : found->second.type->fields) {
      change(field, takeWord(line), signalCode(++signal));
    }
  }

private:
  void change(const FieldType& field, llvm::StringRef value, const std::string& code) {
    if (!hasSignal(field)) {
      return;
    }
    const bool unset = value == "_" || value.empty();
    if (field.kind == FieldType::Real) {
      out << 'r' << (unset ? "nan" : value) << ' ';
    } else if (field.kind == FieldType::Bool) {
      out << (unset ? "x" : std::to_string(value == "true" ? 1 : 0));
    } else {
      out << 'b' << (unset ? "x" : llvm::toString(llvm::APInt(64, value, 10).zextOrTrunc(field.bits), 2, false)) << ' ';
    }
    out << code << '\n';
  }

  struct Declared {
    const EventType* type;
    size_t firstSignal;
  };
  llvm::raw_ostream& out;
  llvm::StringMap<Declared> events;
  size_t signals = 0;
  uint64_t now = 0;
};

} // namespace

bool wantsWaveform(std::string_view path) { return path.ends_with(".vcd"); }

std::string toWaveform(std::string_view trace, const std::vector<EventType>& inputs,
                       const std::vector<EventType>& outputs) {
  std::string text;
  llvm::raw_string_ostream out(text);
  Waveform waveform(out);
  out << "$version ceuc trace 1 $end\n$timescale 1us $end\n";
  waveform.declare("inputs", inputs);
  waveform.declare("outputs", outputs);
  out << "$enddefinitions $end\n#0\n";
  llvm::StringRef rest(trace.data(), trace.size());
  while (rest.contains('\n')) { // a program that was killed may leave half a line
    llvm::StringRef line;
    std::tie(line, rest) = rest.split('\n');
    if (!line.startswith("#")) {
      waveform.record(line);
    }
  }
  return out.str();
}

} // namespace ceuc::host
