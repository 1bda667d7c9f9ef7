#include "ceuc/forms/control.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/printer.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc {

int64_t microsecondsIn(TimeUnit unit) {
  static constexpr int64_t lengths[] = {1, 1'000, 1'000'000, 60'000'000, 3'600'000'000};
  return lengths[static_cast<size_t>(unit)];
}

const Type* typeOf(const Duration& /*node*/, Builder& builder) { return builder.make<EventType>({builder.intType()}); }

void print(const EventType& node, Printer& out) {
  out.format(node, node.payload.size() > 1 ? "({payload})" : "{payload?{payload}|none}");
}

void print(const Duration& node, Printer& out) {
  const Exp* amount = node.amount;
  while (is<Cast>(amount) && the<Cast>(amount).implicit) {
    amount = the<Cast>(amount).value;
  }
  const auto* literal = as<IntLiteral>(amount);
  if (literal == nullptr || literal->value <= 0 || node.unit != TimeUnit::Microseconds) {
    out.format(node, literal != nullptr && literal->value >= 0 ? "{amount}{unit}" : Duration::info.format);
    return;
  }
  int64_t rest = literal->value;
  for (const TimeUnit unit :
       {TimeUnit::Hours, TimeUnit::Minutes, TimeUnit::Seconds, TimeUnit::Milliseconds, TimeUnit::Microseconds}) {
    if (rest >= microsecondsIn(unit)) {
      out.text(llvm::Twine(rest / microsecondsIn(unit)) + spelling(unit));
      rest %= microsecondsIn(unit);
    }
  }
}

void print(const Until& node, Printer& out) {
  out.text(llvm::StringRef(out.toString(node.wait)).rtrim(';'));
  out.format(node, " until {test};");
}

void print(const Watching& node, Printer& out) {
  llvm::ListSeparator comma;
  for (const Stmt* wait : node.waits) {
    const std::string whole = out.toString(wait);
    const auto [targets, event] = llvm::StringRef(whole).rtrim(';').split("await");
    out.text(wait == node.waits.front() ? targets + "watching " : llvm::Twine());
    out.text(llvm::StringRef(comma) + event.ltrim());
  }
  out.format(node, " do{body}end");
}

void print(const Every& node, Printer& out) {
  out.format(node, "every{label} ");
  out.format(node, node.targets.size() > 1 ? "({targets}) in " : "{targets?{targets} in }");
  out.format(node, "{event} do{body}end");
}

void print(const LoopBound& node, Printer& out) { out.childAs(node.loop, "loop", "loop/" + out.toString(node.bound)); }

} // namespace ceuc
