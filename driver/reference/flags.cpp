#include "driver/reference/flags.hpp"

#include "ceuc/system.hpp"
#include "driver/reference/reference.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

#include <array>

namespace ceuc::reference {
namespace {

struct Flag {
  llvm::StringLiteral name;
  /// Empty for a phase. `a|b` allows just those words.
  llvm::StringLiteral value;
  llvm::StringLiteral help;
};

constexpr llvm::StringLiteral boolean = "true|false";
constexpr llvm::StringLiteral effect = "error|warning|pass";

// NOLINTNEXTLINE(modernize-avoid-c-arrays): the length follows from the rows
constexpr Flag known[] = {
    {"pre", "", "Preprocess Céu"},
    {"pre-exe", "FILE", "The preprocessor; cpp by default"},
    {"pre-args", "TEXT", "Its arguments, split as a shell would"},
    {"pre-input", "FILE", "The Céu source"},
    {"pre-output", "FILE", "The preprocessed source"},
    {"ceu", "", "Compile Céu to C"},
    {"ceu-input", "FILE", "The preprocessed source"},
    {"ceu-output", "FILE", "The C, without its host"},
    {"ceu-line-directives", boolean, "Write #line; true by default"},
    {"ceu-features-trace", boolean, "Log where and why a run-time check failed"},
    {"ceu-features-isr", "false|static|dynamic|true", "How interrupts are installed; true is v0.30's dynamic"},
    {"ceu-features-async", boolean, "Define CEU_FEATURES_ASYNC; a program gets what it uses anyway"},
    {"ceu-features-dynamic", boolean, "Likewise"},
    {"ceu-features-exception", boolean, "Likewise"},
    {"ceu-features-lua", boolean, "Likewise"},
    {"ceu-features-os", boolean, "Likewise"},
    {"ceu-features-pause", boolean, "Likewise"},
    {"ceu-features-pool", boolean, "Likewise"},
    {"ceu-features-thread", boolean, "Likewise"},
    {"ceu-err-unused", effect, "An unused name"},
    {"ceu-err-unused-native", effect, "An unused native name"},
    {"ceu-err-unused-code", effect, "An unused code"},
    {"ceu-err-uninitialized", effect, "A variable that may be read before it is set"},
    {"ceu-err-uncaught-exception", effect, "An exception that nothing catches"},
    {"ceu-err-uncaught-exception-main", effect, "The same, outside any code"},
    {"ceu-err-uncaught-exception-lua", effect, "The same, from Lua"},
    {"env", "", "Join the C to its host"},
    {"env-types", "FILE", "The C names of Céu's types; ours by default"},
    {"env-threads", "FILE", "The macros of threads; POSIX by default"},
    {"env-ceu", "FILE", "The output of --ceu"},
    {"env-main", "FILE", "The file that has main"},
    {"env-api", "master|v0.30", "Callback macros or handlers; by default the files show which"},
    {"env-output", "FILE", "The whole C program"},
    {"cc", "", "Compile C"},
    {"cc-exe", "FILE", "The compiler; gcc by default"},
    {"cc-args", "TEXT", "Its last arguments, split as a shell would"},
    {"cc-input", "FILE", "The output of --env"},
    {"cc-output", "FILE", "The executable"},
};

/// The name in `--name` or `--name=value`, if it belongs to one of the four phases.
llvm::StringRef phaseFlag(llvm::StringRef argument) {
  const llvm::StringRef name = argument.consume_front("--") ? argument.split('=').first : "";
  const llvm::StringRef phase = name.split('-').first;
  return phase == "pre" || phase == "ceu" || phase == "env" || phase == "cc" ? name : "";
}

llvm::Error checkValue(const Flag& flag, llvm::StringRef argument) {
  if (argument.contains('=') == flag.value.empty()) {
    return failure(BadUsage, flag.value.empty() ? "--" + flag.name + " takes no value"
                                                : "write --" + flag.name + "=" + flag.value);
  }
  llvm::SmallVector<llvm::StringRef> allowed;
  flag.value.split(allowed, '|');
  const llvm::StringRef value = argument.split('=').second;
  if (allowed.size() > 1 && !llvm::is_contained(allowed, value)) {
    return failure(BadUsage, "--" + flag.name + " takes " + flag.value + ", and not '" + value + "'");
  }
  return llvm::Error::success();
}

} // namespace

bool isReferenceCommand(llvm::ArrayRef<std::string> arguments) {
  return llvm::any_of(arguments,
                      [](const std::string& argument) { return !phaseFlag(argument).empty() && argument != "--pre"; });
}

llvm::Expected<Options> parseFlags(llvm::ArrayRef<std::string> arguments) {
  Options flags;
  for (const llvm::StringRef argument : arguments) {
    const llvm::StringRef name = phaseFlag(argument);
    if (name.empty()) {
      flags.arguments.push_back(argument.str());
      continue;
    }
    const Flag* flag = llvm::find_if(known, [&](const Flag& each) { return each.name == name; });
    if (flag == std::end(known)) {
      return failure(BadUsage, "unknown option --" + name + "; `ceu --help` lists them");
    }
    if (llvm::Error error = checkValue(*flag, argument)) {
      return error;
    }
    flags.add(name, argument.split('=').second);
  }
  return flags;
}

void printHelp(llvm::raw_ostream& out) {
  out << "Usage: ceu PHASE [FLAG...]...\n\nEach phase feeds the next. The flags of `ceuc` work here too.\n";
  for (const Flag& flag : known) {
    const std::string written = (flag.value.empty() ? "--" + flag.name : "  --" + flag.name + "=" + flag.value).str();
    out << (flag.value.empty() ? "\n" : "") << llvm::left_justify(written, 56) << flag.help << '\n';
  }
}

std::vector<std::string> featuresOf(const Options& flags) {
  std::vector<std::string> features;
  for (const Flag& flag : known) {
    llvm::StringRef feature = flag.name;
    if (feature.consume_front("ceu-features-") && flags.value(flag.name, "false") != "false") {
      features.push_back(feature.upper());
    }
  }
  if (llvm::is_contained(features, "ISR")) {
    features.emplace_back(flags.value("ceu-features-isr") == "static" ? "ISR_STATIC" : "ISR_DYNAMIC");
  }
  return features;
}

void translateFlags(const Options& flags, Options& options) {
  options.set(flags.has("pre") ? "pre" : "no-pre");
  if (flags.has("pre-exe")) {
    options.set("pre-exe", flags.value("pre-exe"));
  }
  for (const std::string& word : splitWords(flags.value("pre-args"))) {
    options.add("pre-arg", word);
  }
  if (flags.value("ceu-features-isr") == "static") {
    options.set("isr", "static");
  }
  // A later row narrows an earlier one.
  constexpr std::array<std::pair<const char*, const char*>, 10> warnings{{
      {"unused", "unused"},
      {"unused", "unused-native"},
      {"unused", "unused-code"},
      {"unused-native", "unused-native"},
      {"unused-code", "unused-code"},
      {"uninitialized", "maybe-uninitialized"},
      {"uncaught-exception", "uncaught-exception"},
      {"uncaught-exception", "uncaught-lua-exception"},
      {"uncaught-exception-main", "uncaught-exception"},
      {"uncaught-exception-lua", "uncaught-lua-exception"},
  }};
  for (const auto& [flag, warning] : warnings) {
    const llvm::StringRef wanted = flags.value(std::string("ceu-err-") + flag);
    if (!wanted.empty()) {
      const char* prefix = wanted == "pass" ? "no-" : "no-error=";
      options.add("W", std::string(wanted == "error" ? "error=" : prefix) + warning);
    }
  }
}

} // namespace ceuc::reference
