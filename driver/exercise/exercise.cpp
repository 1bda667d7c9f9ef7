// `ceuc exercise`: a plugin's folder with a pass's languages, rule and tests, and the rewrite left to a student.
#include "driver/exercise/examiner.hpp"
#include "driver/scaffold/folder.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

#include <array>

namespace ceuc {
namespace {

constexpr size_t mostTests = 6;
constexpr size_t leastTests = 2;

std::optional<llvm::StringRef> hintFor(llvm::StringRef pass) {
  return findEmbedded(("exercise/hints/" + pass + ".md").str());
}

void listExercises(const Registry& registry) {
  for (const RegisteredPass& pass : registry.allPasses()) {
    if (rewrites(pass)) {
      llvm::outs() << pass.info->name << (hintFor(pass.info->name) ? " (with a hint)" : "") << '\n';
    }
  }
}

/// The comment that heads the pass.
std::string ruleComment(const PassInfo& pass) {
  std::string comment;
  for (const llvm::StringRef line : llvm::split(ruleOf(pass).rtrim(), '\n')) {
    comment += (line.startswith("//") ? "" : line.empty() ? "//" : "// ") + line.str() + "\n";
  }
  comment.pop_back();
  return comment;
}

/// A rule that changes nothing, for each form that must go.
std::string emptyRules(const PassInfo& pass) {
  static constexpr std::array sorts{"Stmt", "Exp", "Type", "Part"};
  std::string rules;
  for (const Form* form : formsRemovedBy(pass)) {
    const auto names =
        llvm::map_range(form->fields, [](const FieldInfo& field) { return llvm::StringRef(field.name); });
    rules += std::string("\n  // ") + form->name + ": " + form->meaning + ".";
    rules += form->fields.empty() ? "" : "\n  // Its fields: " + llvm::join(names, ", ") + ".";
    rules += std::string("\n  const ") + sorts.at(static_cast<size_t>(form->sort)) + "* rewrite(const " + form->name +
             "& node) {\n    return &node; // Yours to write.\n  }\n";
  }
  return !rules.empty()
             ? rules
             : "\n  // Yours to write. No form has to go, so add a rule for each one that you change, as in\n"
               "  //   const Stmt* rewrite(const If& node) { return &node; }\n";
}

std::string quotedForShell(llvm::StringRef word) {
  std::string quoted = "'";
  for (const char c : word) {
    quoted += c == '\'' ? "'\\''" : std::string{c};
  }
  return quoted + "'";
}

void addTests(Examiner& examiner, llvm::StringRef answer, Texts& files) {
  std::vector<Question> questions = examiner.examples();
  questions.resize(std::min(questions.size(), mostTests));
  if (questions.size() < leastTests) {
    llvm::append_range(questions, examiner.generated(leastTests - questions.size()));
  }
  for (const Question& question : questions) {
    const std::string stem = "test/" + question.name;
    const bool interpreted = examiner.flags().empty() && !question.needsBackend;
    std::string run = "// RUN: %expect-status " + std::to_string(question.status) +
                      " %ceuc %s --replace-pass=" + examiner.pass().info->name + "=" + answer.str() +
                      " --run --check-passes --verify-each" +
                      (interpreted ? " --backend=interp" : examiner.flags().str());
    if (!question.test.inputs.empty()) {
      files[stem + ".inputs"] = question.test.inputs;
      run += " --inputs=%S/" + question.name + ".inputs";
    }
    files[stem + ".ceu"] = question.test.program + run + "\n";
  }
}

llvm::Expected<int> exercise(const Registry& registry, const Options& options) {
  if (options.files.empty()) {
    listExercises(registry);
    return Succeeded;
  }
  if (options.files.size() > 1) {
    return failure(BadUsage, "exercise takes one pass; name the folder with -o");
  }
  auto created = Examiner::create(registry, options, options.files.front(), "");
  if (!created) {
    return created.takeError();
  }
  Examiner& examiner = **created;
  const PassInfo& pass = *examiner.pass().info;
  const std::string name = std::string("my-") + pass.name;
  const std::optional<llvm::StringRef> hint = hintFor(pass.name);
  const Texts values{{"NAME", name},
                     {"PASS", pass.name},
                     {"CLASS", classNameOf(name)},
                     {"SUMMARY", pass.summary},
                     {"FROM", pass.from->name},
                     {"TO", pass.to->name},
                     {"HEADER", headerOf(registry, *pass.to)},
                     {"RULE", ruleComment(pass)},
                     {"RULES", emptyRules(pass)},
                     {"DELTA", pass.from == pass.to ? "The language stays the same."
                                                    : llvm::StringRef(describeLanguage(*pass.to, false)).rtrim().str()},
                     {"HINT", hint ? ("\n## Hint\n\n" + hint->rtrim()).str() : ""},
                     {"FLAGS", examiner.flags().str()},
                     {"CEUC", quotedForShell(ceucExecutable())}};
  Texts files{{"CMakeLists.txt", pluginCMakeLists(name)},
              {".gitignore", "/build/\n/build.log\n"},
              {"README.md", fillTemplate("exercise/README.md.in", values)},
              {"grade", fillTemplate("exercise/grade.in", values)},
              {name + ".cpp", fillTemplate("exercise/pass.cpp.in", values)}};
  addTests(examiner, name, files);
  const llvm::StringRef folder = options.value("o", name);
  if (llvm::Error error = writeFolder(folder, files)) {
    return error;
  }
  llvm::outs() << "Read " << folder << "/README.md, write the pass in " << folder << '/' << name << ".cpp, and run "
               << folder << "/grade.\n";
  return Succeeded;
}

} // namespace

void addExercise(Registry& registry) {
  registry.command(
      {"exercise", "[PASS] [-o FOLDER]", "Write a folder in which to write PASS anew; with none, list them", exercise});
}

} // namespace ceuc
