#include "backends/wasm/server.hpp"
#include "ceuc/compiler.hpp"

#include <gtest/gtest.h>

namespace ceuc::wasm {
namespace {

Outcome outcomeOf(Server& server, llvm::StringRef source, llvm::StringRef script, unsigned seconds = 0) {
  const CompileResult compiled = compile(source, {"--backend=wasm"});
  EXPECT_EQ(compiled.status, Succeeded) << compiled.messages;
  return llvm::cantFail(server.run(compiled.output, script, seconds));
}

TEST(WasmServer, OutlivesWhateverAModuleDoes) {
  const std::unique_ptr<Server> server = llvm::cantFail(Server::start());
  const char* divides = "input int KEY; output int OUT; var int key = await KEY; emit OUT(6 / key); escape key;";
  EXPECT_EQ(outcomeOf(*server, "loop do end", "", 1).status, 124);
  EXPECT_EQ(outcomeOf(*server, divides, "KEY 0").status, RuntimeError);
  EXPECT_EQ(outcomeOf(*server, divides, "NOPE").status, BadUsage);
  EXPECT_EQ(llvm::cantFail(server->run("no module", "")).status, BadUsage);

  const Outcome outcome = outcomeOf(*server, divides, "1s\nKEY 3");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.output, "# ceuc trace 1\n1.000000 in KEY 3\n1.000000 out OUT 2\n");
  EXPECT_EQ(outcome.errors, "result: 3\n");
}

} // namespace
} // namespace ceuc::wasm
