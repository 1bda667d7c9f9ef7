// Going on from a dump gives what one straight run gives, after every pass and in any release.
#include "ceuc/compiler.hpp"
#include "ir/file/syntax.hpp"

#include <gtest/gtest.h>

namespace ceuc {
namespace {

constexpr const char* program = R"(
input int KEY;
output (int, bool) SEEN;
data Shape with var int sides = 3; end
data Shape.Square;
event int tick;
code/await Counter (var int start) -> (var int count) -> int throws Exception do
    count = start;
    do finalize with emit SEEN(count, false); end
    loop do
        var int by = await outer.tick;
        count = count + by;
        if count > 99 then var Exception e = val Exception("too many"); throw e; end
        if count > 9 then escape count; end
    end
end
var Shape.Square square = val Shape.Square(4);
var[] real halves = [0.5, 1e-9];
var Exception? failure;
event bool frozen;
catch failure do
    pool[] Counter counters;
    var int i;
    loop i in [1 -> square.sides] do spawn Counter(i) in counters; end
    pause/if frozen do
        watching 1s500ms do
            var int key;
            every key in KEY do emit tick(key); end
        end
    end
    var&? Counter each;
    loop each in counters do halves = halves .. [each!.count as real]; end
    await async do emit KEY(1); end
end
_printf("%d\n", $halves as int);
escape 0;
)";

std::string outputOf(llvm::StringRef text, std::vector<std::string> flags, llvm::StringRef name = "program.ceu") {
  flags.emplace_back("--verify-each");
  const CompileResult result = compile(text, flags, name);
  EXPECT_EQ(result.status, Succeeded) << result.messages;
  return result.output;
}

std::vector<std::string> passesFor(const std::string& output) {
  const Invocation invocation = llvm::cantFail(parseCommandLine({output}));
  std::vector<std::string> names{"parse"};
  for (const Step& step : llvm::cantFail(planPipeline(Compilation(*invocation.registry, invocation.options)))) {
    names.emplace_back(step.pass->name);
  }
  return names;
}

TEST(Dumps, GoOnToTheSameProductAfterEveryPass) {
  for (const std::string output : {"-oprogram.c", "-oprogram.wat"}) {
    const std::string straight = outputOf(program, {output});
    const std::string backend = output == "-oprogram.c" ? "--backend=c" : "--backend=wasm";
    for (const std::string& pass : passesFor(output)) {
      const std::string dump = outputOf(program, {backend, "--dump-after=" + pass, "--dump-format=ir"});
      EXPECT_TRUE(outputOf(dump, {output}, "program.ir") == straight) << output << " differs after " << pass;
    }
  }
}

TEST(Dumps, OfAnotherReleaseAreCompiledAgainFromTheirSource) {
  std::string dump = outputOf(program, {"--dump-after=lower-pools", "--dump-format=ir"});
  std::string body = dump.substr(dump.find('\n') + 1);
  body.replace(body.find("(Block"), std::string("(Block").size(), "(FormOfAnotherRelease");
  EXPECT_EQ(compile(dump.substr(0, dump.find('\n') + 1) + body, {}, "edited.ir").status, Rejected);
  dump = "(ceuc-ir 1 \"" + checksumOf(body) + "\")\n" + body;
  EXPECT_TRUE(outputOf(dump, {}, "unedited.ir") == outputOf(program, {}));
}

TEST(Library, GivesMessagesAndTheStatus) {
  const CompileResult rejected = compile("escape nothing_here;", {"--check"}, "one.ceu");
  EXPECT_EQ(rejected.status, Rejected);
  EXPECT_TRUE(llvm::StringRef(rejected.messages).startswith("one.ceu:1:8: error: ")) << rejected.messages;
  EXPECT_EQ(compile("escape 1;", {"--no-such-flag"}).status, BadUsage);
  EXPECT_EQ(compile("escape 1 + 2;", {"--dump-after=parse"}).output, "escape 1 + 2;\n");
  EXPECT_TRUE(llvm::StringRef(compile("escape 1;", {"-o", "unwritten.wasm"}).output).startswith({"\0asm", 4}));
}

} // namespace
} // namespace ceuc
