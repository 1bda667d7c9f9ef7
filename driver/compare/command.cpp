// `ceuc compare`: a corpus under two sets of flags, as a table with a row for each program, and a summary.
#include "driver/compare/measure.hpp"
#include "driver/corpus.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

#include <array>
#include <cmath>

namespace ceuc {
namespace {

using Figure = std::optional<uint64_t>;

struct Metric {
  const char* column;
  const char* title;
  Figure (*of)(const Measurement&);
};

Figure ifEnded(const Measurement& measured, uint64_t steps) {
  return measured.problem.empty() && measured.behaviour.conclusive() ? Figure(steps) : std::nullopt;
}

constexpr std::array<Metric, 4> metrics{{
    {"code_bytes", "code size", [](const Measurement& m) { return m.codeBytes; }},
    {"ram_bytes", "static RAM", [](const Measurement& m) { return m.ramBytes; }},
    {"steps", "steps", [](const Measurement& m) { return ifEnded(m, m.behaviour.steps); }},
    {"worst_reaction", "worst reaction", [](const Measurement& m) { return ifEnded(m, m.behaviour.worstReaction); }},
}};

struct Row {
  std::string program;
  Measurement base;
  Measurement with;
  /// `same`, `different`, or `unknown` if the base shows nothing to judge by.
  llvm::StringRef verdict = "same";
  std::string note{};
};

void judge(Row& row) {
  const Behaviour& expected = row.base.behaviour;
  const Behaviour& actual = row.with.behaviour;
  if (!row.base.problem.empty() || !expected.conclusive()) {
    row.verdict = "unknown";
    row.note = "base: " + (row.base.problem.empty() ? describeEnding(expected) : row.base.problem);
  } else if (!row.with.problem.empty()) {
    row.verdict = "different";
    row.note = "with: " + row.with.problem;
  } else if (actual.ending == Ending::NeedsHost) {
    row.verdict = "unknown";
    row.note = "with: " + describeEnding(actual);
  } else if (const std::optional<Difference> difference = firstDifference(expected, actual)) {
    row.verdict = "different";
    row.note = "expected `" + difference->expected + "`, but got `" + difference->actual + "`";
  }
}

/// As RFC 4180 has it.
std::string cell(llvm::StringRef text) {
  if (text.find_first_of(",\"\r\n") == llvm::StringRef::npos) {
    return text.str();
  }
  std::string quoted = "\"";
  for (const char c : text) {
    quoted.append(c == '"' ? 2 : 1, c);
  }
  return quoted + '"';
}

std::string tableOf(llvm::ArrayRef<Row> rows) {
  std::string table = "program,behaviour";
  for (const Metric& metric : metrics) {
    table += std::string(",base_") + metric.column + ",with_" + metric.column;
  }
  table += ",note\n";
  for (const Row& row : rows) {
    table += cell(row.program) + "," + row.verdict.str();
    for (const Metric& metric : metrics) {
      for (const Figure figure : {metric.of(row.base), metric.of(row.with)}) {
        table += "," + (figure ? std::to_string(*figure) : "");
      }
    }
    table += "," + cell(row.note) + "\n";
  }
  return table;
}

/// Over the programs that behave alike: the totals, and the geometric mean of the ratios.
void summarise(const Metric& metric, llvm::ArrayRef<Row> rows, llvm::raw_ostream& out) {
  unsigned long long baseTotal = 0;
  unsigned long long withTotal = 0;
  double logarithms = 0;
  unsigned ratios = 0;
  unsigned better = 0;
  unsigned worse = 0;
  for (const Row& row : rows) {
    const Figure base = metric.of(row.base);
    const Figure with = metric.of(row.with);
    if (row.verdict != "same" || !base || !with) {
      continue;
    }
    baseTotal += *base;
    withTotal += *with;
    better += *with < *base ? 1 : 0;
    worse += *with > *base ? 1 : 0;
    if (*base != 0 && *with != 0) {
      logarithms += std::log(static_cast<double>(*with) / static_cast<double>(*base));
      ++ratios;
    }
  }
  out << llvm::format("%-15s %12llu %12llu %10.3f %7u %6u\n", metric.title, baseTotal, withTotal,
                      std::exp(logarithms / std::max(ratios, 1U)), better, worse);
}

size_t countOf(llvm::ArrayRef<Row> rows, llvm::StringRef verdict) {
  return static_cast<size_t>(llvm::count_if(rows, [&](const Row& row) { return row.verdict == verdict; }));
}

void printSummary(llvm::ArrayRef<Row> rows, llvm::raw_ostream& out) {
  out << rows.size() << (rows.size() == 1 ? " program: " : " programs: ") << countOf(rows, "same") << " same, "
      << countOf(rows, "different") << " different, " << countOf(rows, "unknown") << " unknown\n";
  for (const Row& row : rows) {
    if (row.verdict != "same") {
      out << "  " << row.program << ": " << row.verdict << ": " << row.note << '\n';
    }
  }
  if (countOf(rows, "same") != 0) {
    out << "                        base         with mean ratio  better  worse\n";
    for (const Metric& metric : metrics) {
      summarise(metric, rows, out);
    }
  }
}

/// One side's flags come after those that the command line gives to both.
llvm::Expected<Invocation> sideOf(const Registry& registry, const Options& options, llvm::StringRef side) {
  std::vector<std::string> words;
  for (const OptionInfo& option : registry.allOptions()) {
    const bool shared = option.command.empty() && option.name != "o";
    for (const std::string& value : shared ? options.values(option.name) : llvm::ArrayRef<std::string>()) {
      const bool isLong = option.name.size() > 1;
      words.push_back((isLong ? "--" : "-") + option.name + (isLong && !option.value.empty() ? "=" : "") + value);
    }
  }
  for (const std::string& flags : options.values(side)) {
    llvm::append_range(words, splitWords(flags));
  }
  llvm::Expected<Invocation> invocation = parseCommandLine(words);
  if (!invocation) {
    return invocation;
  }
  if (!invocation->options.files.empty()) {
    return failure(BadUsage, "--" + side + " takes flags, and '" + invocation->options.files.front() + "' is none");
  }
  if (llvm::Error error = planPipeline(Compilation(*invocation->registry, invocation->options)).takeError()) {
    return error;
  }
  return invocation;
}

/// On a terminal, one line that is rewritten. Elsewhere, a line for every hundred programs.
void showProgress(size_t done, size_t all) {
  constexpr size_t interval = 100;
  if (llvm::errs().is_displayed()) {
    llvm::errs() << "\r\033[K" << (done < all ? std::to_string(done) + " of " + std::to_string(all) + " compared" : "");
  } else if (done % interval == 0 && done < all) {
    llvm::errs() << done << " of " << all << " compared\n";
  }
}

llvm::Expected<int> compare(const Registry& registry, const Options& options) {
  if (options.files.size() != 1 || !(options.has("base") || options.has("with"))) {
    return failure(BadUsage,
                   "compare takes a folder and the flags that differ, as in `ceuc compare DIR --base=-O0 --with=-O2`");
  }
  llvm::Expected<Invocation> base = sideOf(registry, options, "base");
  llvm::Expected<Invocation> with = base ? sideOf(registry, options, "with") : base.takeError();
  llvm::Expected<std::vector<CorpusEntry>> corpus = with ? readCorpus(options.files.front()) : with.takeError();
  if (!corpus) {
    return corpus.takeError();
  }
  const llvm::StringRef path = options.value("csv", options.value("o", "-"));
  if (path.endswith(".ceu") || path.endswith(".inputs")) {
    return failure(BadUsage, "writing '" + path + "' could overwrite a part of the corpus; name a .csv file");
  }
  std::vector<Row> rows;
  for (CorpusEntry& entry : *corpus) {
    const auto under = [&](const Invocation& flags) {
      entry.settings.maxSteps = flags.options.number("max-steps", RunSettings().maxSteps);
      return measure(flags, entry.path, entry.text, entry.settings);
    };
    rows.push_back({entry.name, under(*base), under(*with)});
    judge(rows.back());
    showProgress(rows.size(), corpus->size());
  }
  if (llvm::Error error = writeFile(path, tableOf(rows))) {
    return error;
  }
  llvm::outs().flush();
  printSummary(rows, path == "-" ? llvm::errs() : llvm::outs());
  return countOf(rows, "different") == 0 ? Succeeded : Rejected;
}

} // namespace

void addCompare(Registry& registry) {
  registry.command(
      {"compare", "DIR --base=FLAGS --with=FLAGS", "Run a corpus under two sets of flags, and measure both", compare});
  registry.option({"base", "FLAGS", "The flags to compare against", "", "compare"});
  registry.option({"with", "FLAGS", "The flags on trial", "", "compare"});
  registry.option({"csv", "FILE", "Write the table there, and the summary on stdout", "", "compare"});
}

} // namespace ceuc
