#include "driver/exercise/examiner.hpp"

#include "driver/check-passes/elsewhere.hpp"
#include "driver/reduce/judge.hpp"
#include "ir/pipeline/order.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

#include <array>

namespace ceuc {
namespace {

using testing::Verdict;

constexpr uint64_t stepsAllowed = 200'000;
/// How many seeds are tried for each program that is wanted.
constexpr size_t patience = 10;

int statusOf(const Behaviour& run) {
  return run.ending == Ending::Trap ? int{RuntimeError} : static_cast<uint8_t>(run.result);
}

/// Compares what two verdicts know of the first typed tree, which an early pass has a hand in.
std::optional<std::string> differenceFrom(const Question& question, llvm::StringRef transcript, int status) {
  Behaviour expected;
  Behaviour actual;
  expected.transcript = question.transcript;
  actual.transcript = transcript.str();
  expected.ending = actual.ending = Ending::Escaped;
  expected.result = question.status;
  actual.result = status;
  const std::optional<Difference> difference = firstDifference(expected, actual);
  if (!difference) {
    return std::nullopt;
  }
  return "the program behaves differently\nexpected: " + difference->expected + "\nbut got:  " + difference->actual;
}

} // namespace

bool rewrites(const RegisteredPass& pass) {
  const llvm::StringRef name = pass.info->name;
  return !pass.placement.stage.empty() && !name.startswith("check-") && !name.startswith("warn-");
}

std::vector<const Form*> formsRemovedBy(const PassInfo& pass) {
  std::vector<const Form*> forms = pass.from->forms();
  llvm::erase_if(forms, [&](const Form* form) { return pass.to->has(*form); });
  return forms;
}

llvm::Expected<std::unique_ptr<Examiner>> Examiner::create(const Registry& registry, const Options& options,
                                                           llvm::StringRef pass, llvm::StringRef answer) {
  llvm::Expected<const RegisteredPass*> found = lookUpPass(registry, pass);
  if (!found) {
    return found.takeError();
  }
  if (!rewrites(**found)) {
    return failure(BadUsage, "`" + pass + "` is not one of ceuc's own rewriting passes; `ceuc exercise` lists them");
  }
  std::unique_ptr<Examiner> examiner(new Examiner(registry, **found));
  examiner->ours = options;
  examiner->ours.files.clear();
  if (llvm::Error error = examiner->findFlags()) {
    return error;
  }
  examiner->answerName = answer.str();
  examiner->theirs = examiner->ours;
  if (!answer.empty()) {
    examiner->theirs.add("replace-pass", (pass + "=" + answer).str());
  }
  if (llvm::Error error = planPipeline(Compilation(registry, examiner->theirs)).takeError()) {
    return error;
  }
  if (llvm::Error error = testing::Sandbox::create(registry, examiner->ours).moveInto(examiner->ourSandbox)) {
    return error;
  }
  if (llvm::Error error = testing::Sandbox::create(registry, examiner->theirs).moveInto(examiner->theirSandbox)) {
    return error;
  }
  return examiner;
}

llvm::Error Examiner::findFlags() {
  static constexpr std::array choices{"", " --backend=wasm", " --backend=wasm --target=wasi",
                                      " --backend=wasm --probes"};
  for (const char* choice : choices) {
    Options options = ours;
    for (const llvm::StringRef flag : splitWords(choice)) {
      options.set(flag.split('=').first.ltrim('-'), flag.split('=').second);
    }
    llvm::Expected<std::vector<Step>> steps = planPipeline(Compilation(registry, options));
    if (!steps) {
      return steps.takeError();
    }
    if (llvm::any_of(*steps, [&](const Step& step) { return step.pass == original->info; })) {
      ours = options;
      neededFlags = choice;
      return llvm::Error::success();
    }
  }
  return failure(BadUsage, "`" + llvm::Twine(original->info->name) + "` does not run with these flags");
}

testing::Request Examiner::requestFor(const TestCase& test) const {
  return {test, {{ours.value("backend", "interp").str(), true}}, "", stepsAllowed};
}

llvm::Expected<Behaviour> Examiner::runOnBackend(const Options& options, const TestCase& test) const {
  std::vector<std::string> arguments = testing::compilerFlags(registry, options, true);
  arguments.insert(arguments.end(), {"--backend=" + options.value("backend", "c").str(), "-"});
  return runElsewhere(arguments, test.program, test.inputs);
}

std::optional<Question> Examiner::ask(std::string name, const TestCase& test) {
  const Verdict verdict = ourSandbox->judge(requestFor(test));
  if (!llvm::is_contained(verdict.passes, original->info->name)) {
    return std::nullopt;
  }
  if (verdict.kind == Verdict::Kind::Agrees) {
    return Question{std::move(name), test, verdict.transcript, verdict.status};
  }
  // A C compiler is slow, so it is used only for the passes that nothing else can judge.
  if (verdict.kind != Verdict::Kind::Inconclusive || original->placement.stage != "Host") {
    return std::nullopt;
  }
  const auto run = llvm::expectedToOptional(runOnBackend(ours, test));
  if (!run || !run->conclusive()) {
    return std::nullopt;
  }
  return Question{std::move(name), test, run->transcript, statusOf(*run), true};
}

std::vector<Question> Examiner::examples() {
  std::vector<Question> questions;
  for (const llvm::StringRef path : embeddedUnder("exercise/examples/")) {
    if (std::optional<Question> question = ask(llvm::sys::path::stem(path).str(), {embedded(path).str(), ""})) {
      questions.push_back(std::move(*question));
    }
  }
  return questions;
}

std::vector<Question> Examiner::generated(size_t count) {
  std::vector<Question> questions;
  const size_t seeds = original->placement.stage == "Host" ? 0 : patience * (count + patience);
  for (uint64_t seed = 1; seed <= seeds && questions.size() < count; ++seed) {
    const TestCase test = Generator(seed, registry.hooks<FuzzHooks>().statements).generate();
    if (std::optional<Question> question = ask("seed-" + std::to_string(seed), test)) {
      questions.push_back(std::move(*question));
    }
  }
  return questions;
}

std::optional<std::string> Examiner::mark(const Question& question) {
  const Verdict verdict = theirSandbox->judge(requestFor(question.test));
  if (verdict.isFailure()) {
    return verdict.headline() + "\n" + verdict.detail;
  }
  if (verdict.kind != Verdict::Kind::Agrees &&
      !(verdict.kind == Verdict::Kind::Inconclusive && question.needsBackend)) {
    return "the program no longer runs\n" + verdict.detail;
  }
  if (!llvm::is_contained(verdict.passes, answerName)) {
    return "`" + answerName + "` leaves the program as it is, and `" + original->info->name + "` does not";
  }
  if (!question.needsBackend) {
    return differenceFrom(question, verdict.transcript, verdict.status);
  }
  llvm::Expected<Behaviour> run = runOnBackend(theirs, question.test);
  if (!run || !run->conclusive()) {
    return "the program no longer runs\n" + (run ? describeEnding(*run) : llvm::toString(run.takeError()));
  }
  return differenceFrom(question, run->transcript, statusOf(*run));
}

} // namespace ceuc
