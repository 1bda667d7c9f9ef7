// Properties of the tests' own programs, whole and with seeded damage.
#include "ceuc/compiler.hpp"
#include "ceuc/ir-file.hpp"
#include "frontend/lexer.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <random>

namespace ceuc {
namespace {

/// The programs under a folder of the checkout that need no preprocessor, in the order of their paths.
std::vector<std::string> programsUnder(const std::string& folder) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(CEUC_SOURCE_DIR "/" + folder)) {
    if (entry.path().extension() == ".ceu") {
      paths.push_back(entry.path());
    }
  }
  std::sort(paths.begin(), paths.end());
  std::vector<std::string> programs;
  for (const std::filesystem::path& path : paths) {
    std::string text = llvm::cantFail(readFile(path.string()));
    if (!Lexer(text).hasDirective()) {
      programs.push_back(std::move(text));
    }
  }
  return programs;
}

std::vector<Token> tokensOf(const std::string& text) {
  const Lexer lexer(text);
  std::vector<Token> tokens;
  for (Token token = lexer.tokenAt(0); token.kind != TokenKind::End; token = lexer.tokenAt(token.end())) {
    tokens.push_back(token);
  }
  return tokens;
}

/// The text with a token deleted, swapped with the next, or replaced by another of its kind, which often still parses.
std::string damaged(std::string text, const std::vector<Token>& tokens, std::mt19937& random) {
  const std::size_t index = random() % (tokens.size() - 1);
  const Token& token = tokens[index];
  const Token& next = tokens[index + 1];
  switch (random() % 4) {
  case 0: return text.erase(token.offset, token.text.size());
  case 1:
    return text.replace(token.offset, next.end() - token.offset,
                        std::string(next.text) + " " + std::string(token.text));
  default:
    std::size_t other = random() % tokens.size();
    while (tokens[other].kind != token.kind) {
      other = (other + 1) % tokens.size();
    }
    return text.replace(token.offset, token.text.size(), tokens[other].text);
  }
}

TEST(DamagedPrograms, AreCompiledOrRejectedWithAPosition) {
  constexpr int triesEach = 8;
  unsigned compiled = 0;
  unsigned rejected = 0;
  for (const std::string& program : programsUnder("test/lit/passes")) {
    const std::vector<Token> tokens = tokensOf(program);
    // Seeded by the program alone, so that a new test does not change what is done to the others.
    std::mt19937 random(static_cast<unsigned>(tokens.size()));
    for (int round = 0; round < triesEach && tokens.size() > 1; ++round) {
      const std::string text = damaged(program, tokens, random);
      const CompileResult result = compile(text, {"-w"});
      compiled += result.status == Succeeded ? 1 : 0;
      rejected += result.status == Rejected ? 1 : 0;
      const bool explained = result.status == Rejected && llvm::StringRef(result.messages).startswith("program.ceu:");
      EXPECT_TRUE(result.status == Succeeded || explained) << text << result.messages;
    }
  }
  EXPECT_GT(compiled, 0U);
  EXPECT_GT(rejected, compiled);
}

TEST(IrFiles, ReadBackAsWhatWasWritten) {
  const Invocation invocation = llvm::cantFail(parseCommandLine({"--backend=wasm"}));
  const std::vector<Step> steps = llvm::cantFail(planPipeline(Compilation(*invocation.registry, invocation.options)));
  std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): the same passes in each run
  unsigned compared = 0;
  for (const std::string& program : programsUnder("test/lit")) {
    const std::string pass = steps[random() % steps.size()].pass->name;
    const CompileResult dump = compile(program, {"--backend=wasm", "--dump-after=" + pass, "--dump-format=ir"});
    if (dump.status != Succeeded) {
      continue;
    }
    Compilation compilation(*invocation.registry, invocation.options);
    const std::optional<IrFile> read = readIr(compilation, "program.ir", dump.output);
    ASSERT_TRUE(read && read->program != nullptr) << "after " << pass << ":\n" << program;
    EXPECT_TRUE(writeIr(compilation, *read->program, pass) == dump.output) << "after " << pass << ":\n" << program;
    ++compared;
  }
  EXPECT_GT(compared, 30U);
}

} // namespace
} // namespace ceuc
