// `ceuc grade`: marks a pass that stands in for one of ceuc's own, by how programs behave after it.
#include "ceuc/json.hpp"
#include "driver/corpus.hpp"
#include "driver/exercise/examiner.hpp"
#include "driver/reduce/shrink.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

constexpr uint64_t defaultPrograms = 100;
constexpr size_t fullMarks = 100;

struct Mistake {
  Question question;
  std::string problem;
};

/// The examples, or the fuzzer's programs.
struct Section {
  size_t asked = 0;
  std::vector<Mistake> mistakes;

  size_t right() const { return asked - mistakes.size(); }
};

Section examine(Examiner& examiner, const std::vector<Question>& questions) {
  Section section{questions.size(), {}};
  for (const Question& question : questions) {
    if (std::optional<std::string> problem = examiner.mark(question)) {
      section.mistakes.push_back({question, std::move(*problem)});
    }
  }
  return section;
}

/// Each section that has questions counts equally, and any mistake costs a mark.
size_t marksFor(const Section& examples, const Section& generated) {
  size_t sum = 0;
  size_t sections = 0;
  for (const Section* section : {&examples, &generated}) {
    sum += section->asked != 0 ? fullMarks * section->right() / section->asked : 0;
    sections += section->asked != 0 ? 1 : 0;
  }
  return sum / std::max<size_t>(sections, 1);
}

/// The shortest program that went wrong, shrunk for as long as it still does.
std::optional<Mistake> smallestMistake(Examiner& examiner, const Section& examples, const Section& generated) {
  std::optional<Mistake> smallest;
  for (const Mistake& mistake : llvm::concat<const Mistake>(examples.mistakes, generated.mistakes)) {
    if (!smallest || mistake.question.test.program.size() < smallest->question.test.program.size()) {
      smallest = mistake;
    }
  }
  if (!smallest) {
    return smallest;
  }
  const std::string name = smallest->question.name;
  const auto mistakeIn = [&](const TestCase& test) -> std::optional<Mistake> {
    const std::optional<Question> question = examiner.ask(name, test);
    const std::optional<std::string> problem = question ? examiner.mark(*question) : std::nullopt;
    return problem ? std::optional(Mistake{*question, *problem}) : std::nullopt;
  };
  const TestCase shrunk =
      testing::shrink(smallest->question.test, [&](const TestCase& test) { return mistakeIn(test).has_value(); });
  return mistakeIn(shrunk).value_or(*smallest);
}

struct Report {
  llvm::StringRef pass;
  llvm::StringRef answer;
  Section examples;
  Section generated;
  std::optional<Mistake> smallest{};
};

Json jsonOf(const Section& section) {
  std::vector<std::string> wrong;
  for (const Mistake& mistake : section.mistakes) {
    wrong.push_back(mistake.question.name);
  }
  return Json::object({{"asked", section.asked}, {"right", section.right()}, {"wrong", wrong}});
}

void printJson(const Report& report) {
  Json smallest;
  if (report.smallest) {
    const TestCase& test = report.smallest->question.test;
    smallest =
        Json::object({{"program", test.program}, {"inputs", test.inputs}, {"problem", report.smallest->problem}});
  }
  llvm::outs() << Json::object({{"pass", report.pass},
                                {"answer", report.answer},
                                {"built", true},
                                {"marks", marksFor(report.examples, report.generated)},
                                {"outOf", fullMarks},
                                {"examples", jsonOf(report.examples)},
                                {"generated", jsonOf(report.generated)},
                                {"smallest", smallest}})
                      .text()
               << '\n';
}

void printIndented(llvm::StringRef heading, llvm::StringRef text) {
  if (text.empty()) {
    return;
  }
  llvm::outs() << '\n' << heading << '\n';
  for (const llvm::StringRef line : llvm::split(text.rtrim(), '\n')) {
    llvm::outs() << "    " << line << '\n';
  }
}

void printText(const Report& report) {
  llvm::raw_ostream& out = llvm::outs();
  out << "examples:  " << report.examples.right() << " of " << report.examples.asked << " right";
  llvm::ListSeparator separator;
  for (const Mistake& mistake : report.examples.mistakes) {
    out << (&mistake == &report.examples.mistakes.front() ? "; wrong: " : "") << separator << mistake.question.name;
  }
  out << "\ngenerated: " << report.generated.right() << " of " << report.generated.asked << " right\n";
  if (report.smallest) {
    printIndented("The smallest program that it gets wrong:", report.smallest->question.test.program);
    printIndented("With these inputs:", report.smallest->question.test.inputs);
    printIndented("What goes wrong:", report.smallest->problem);
    out << '\n';
  }
  out << report.answer << " in the place of " << report.pass << ": " << marksFor(report.examples, report.generated)
      << " of " << fullMarks << " marks\n";
}

llvm::Error addOwnExamples(Examiner& examiner, llvm::StringRef folder, std::vector<Question>& questions) {
  llvm::Expected<std::vector<CorpusEntry>> corpus = readCorpus(folder);
  if (!corpus) {
    return corpus.takeError();
  }
  for (const CorpusEntry& entry : *corpus) {
    if (std::optional<Question> question = examiner.ask(entry.name, {entry.text, entry.settings.script})) {
      questions.push_back(std::move(*question));
    } else {
      llvm::errs() << "ceuc: note: left out " << entry.path
                   << ", which the pass does not change or which cannot be run\n";
    }
  }
  return llvm::Error::success();
}

llvm::Expected<int> grade(const Registry& registry, const Options& options) {
  if (options.files.size() != 1 || options.value("answer").empty()) {
    return failure(BadUsage, "grade takes a pass and an answer: `ceuc grade PASS --load-plugin=FILE --answer=NAME`");
  }
  auto created = Examiner::create(registry, options, options.files.front(), options.value("answer"));
  if (!created) {
    return created.takeError();
  }
  Examiner& examiner = **created;
  std::vector<Question> examples = examiner.examples();
  for (const std::string& folder : options.values("examples")) {
    if (llvm::Error error = addOwnExamples(examiner, folder, examples)) {
      return error;
    }
  }
  Report report{options.files.front(), options.value("answer"), examine(examiner, examples),
                examine(examiner, examiner.generated(options.number("programs", defaultPrograms)))};
  if (report.examples.asked + report.generated.asked == 0) {
    return failure(BadUsage, "found no program that `" + report.pass + "` changes and that can be run here");
  }
  report.smallest = smallestMistake(examiner, report.examples, report.generated);
  options.has("json") ? printJson(report) : printText(report);
  return report.smallest ? Rejected : Succeeded;
}

} // namespace

void addGrade(Registry& registry) {
  registry.command(
      {"grade", "PASS --answer=NAME", "Mark a plugin's pass in the place of PASS, by how programs behave", grade});
  registry.option({"answer", "NAME", "The pass to mark", "", "grade"});
  registry.option({"programs", "N", "How many generated programs to ask (default: 100)", "", "grade"});
  registry.option({"examples", "DIR", "Ask the programs in DIR too", "", "grade"});
  registry.option({"json", "", "Print the marks as JSON", "", "grade"});
}

} // namespace ceuc
