// `ceuc fuzz`: judges the program of each seed in a range, and shrinks the first failure of each culprit.
#include "driver/fuzz/tally.hpp"
#include "driver/reduce/judge.hpp"
#include "driver/reduce/lit-test.hpp"
#include "driver/reduce/reduce.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Program.h>
#include <llvm/Support/raw_ostream.h>

#include <chrono>

namespace ceuc {
namespace testing {
namespace {

constexpr uint64_t defaultCount = 1000;
constexpr uint64_t defaultSteps = 100'000;
constexpr uint64_t defaultShareOfC = 20;
constexpr uint64_t defaultShareUntuned = 4;
constexpr uint64_t mostJobs = 256;
constexpr uint64_t defaultMostFailures = 10;

class Campaign {
public:
  Campaign(const Registry& known, const Options& chosen) : registry(known), options(chosen) {}

  llvm::Expected<int> run() {
    if (llvm::Error error = setUp()) {
      return error;
    }
    llvm::SmallVector<Sandbox*> busy;
    llvm::DenseMap<Sandbox*, std::pair<uint64_t, Request>> work;
    const auto feed = [&](Sandbox* sandbox) {
      if (tried < count && reported.size() < options.number("max-failures", defaultMostFailures)) {
        const uint64_t seed = firstSeed + tried++;
        work[sandbox] = {seed, requestFor(seed)};
        sandbox->submit(work[sandbox].second);
        busy.push_back(sandbox);
      }
    };
    for (const auto& sandbox : sandboxes) {
      feed(sandbox.get());
    }
    while (!busy.empty()) {
      auto* const ready = busy.begin() + Sandbox::awaitAny(busy);
      Sandbox* sandbox = *ready;
      busy.erase(ready);
      if (llvm::Error error = record(work[sandbox].first, work[sandbox].second, sandbox->collect(), *sandbox)) {
        return error;
      }
      feed(sandbox);
      showProgress();
    }
    clearProgress();
    tally.print(llvm::outs(), steps, options.has("coverage"));
    if (tally.judged() == 0) {
      return failure(Rejected, "no program could be judged; --verbose says why");
    }
    return tally.failures() == 0 ? Succeeded : InternalFault;
  }

private:
  using Clock = std::chrono::steady_clock;

  llvm::Error setUp() {
    if (!options.files.empty()) {
      return failure(BadUsage,
                     "`ceuc fuzz` writes its own programs; `ceuc reduce " + options.files.front() + "` takes one");
    }
    if (llvm::Error error = readSeeds()) {
      return error;
    }
    const uint64_t jobs = options.number("jobs", 1);
    if (jobs == 0 || jobs > mostJobs || options.number("max-failures", 1) == 0) {
      return failure(BadUsage,
                     "--jobs takes a number from 1 to " + llvm::Twine(mostJobs) + ", and --max-failures one from 1");
    }
    backend = options.value("backend", options.has("stop-after") ? "interp" : "wasm").str();
    if (!options.has("backend") && backend == "wasm" && !llvm::sys::findProgramByName("node")) {
      llvm::errs() << "ceuc: note: there is no `node` on the PATH, so no WebAssembly is run\n";
      backend = "interp";
    }
    if (llvm::Error error =
            planPipeline(Compilation(registry, optionsFor(options, {backend, options.tunes()}))).moveInto(steps)) {
      return error;
    }
    if (options.has("stop-after")) {
      const auto last =
          llvm::find_if(steps, [&](const Step& step) { return step.pass->name == options.value("stop-after"); });
      if (last == steps.end()) {
        return failure(BadUsage, "--stop-after names `" + options.value("stop-after") +
                                     "`, which is not in this pipeline; see --list-passes");
      }
      steps.erase(last + 1, steps.end());
    }
    while (sandboxes.size() < jobs) {
      if (llvm::Error error = Sandbox::create(registry, options).moveInto(sandboxes.emplace_back())) {
        return error;
      }
    }
    return llvm::Error::success();
  }

  llvm::Error readSeeds() {
    firstSeed = options.number("seed", 1);
    count = options.number("count", defaultCount);
    if (options.has("seeds")) {
      const auto [from, to] = options.value("seeds").split("..");
      uint64_t last = 0;
      if (from.getAsInteger(10, firstSeed) || to.getAsInteger(10, last) || last < firstSeed) {
        return failure(BadUsage, "--seeds takes a range such as 1..1000, and not '" + options.value("seeds") + "'");
      }
      count = last - firstSeed + 1;
    }
    return count != 0 ? llvm::Error::success() : failure(BadUsage, "there is no seed to try");
  }

  /// It depends on the seed and the flags alone, so any failure can be seen again by itself.
  Request requestFor(uint64_t seed) const {
    Request request{Generator(seed, registry.hooks<FuzzHooks>().statements).generate(), {{backend, options.tunes()}}};
    request.maxSteps = options.number("max-steps", defaultSteps);
    request.lastPass = options.value("stop-after").str();
    if (!request.lastPass.empty()) {
      return request;
    }
    const auto isDue = [&](uint64_t share) { return share != 0 && seed % share == 0; };
    request.everyPass = isDue(options.number("blame-every", 1));
    if (options.tunes() && isDue(options.number("O0-every", defaultShareUntuned))) {
      request.trials.push_back({backend, false});
    }
    const uint64_t shareOfC = options.number("c-every", options.has("backend") ? 0 : defaultShareOfC);
    if (isDue(shareOfC)) {
      request.trials.push_back({"c", options.tunes() && seed / shareOfC % defaultShareUntuned != 0});
    }
    return request;
  }

  llvm::Error record(uint64_t seed, const Request& request, const Verdict& verdict, Sandbox& sandbox) {
    if (verdict.kind == Verdict::Kind::Unable) {
      return failure(BadUsage, verdict.detail);
    }
    tally.add(request, verdict);
    const std::string name = "seed-" + std::to_string(seed);
    if (llvm::Error error =
            options.has("save") ? save(options.value("save"), name, request.test) : llvm::Error::success()) {
      return error;
    }
    const bool isNew =
        verdict.isFailure() && llvm::none_of(reported, [&](const Verdict& old) { return old.sameFailure(verdict); });
    if (isNew || (options.has("verbose") && verdict.kind != Verdict::Kind::Agrees)) {
      clearProgress();
      llvm::outs() << "seed " << seed << ": "
                   << (verdict.isFailure() ? verdict.headline() : "not judged: " + verdict.detail) << '\n';
      llvm::outs().flush();
    }
    if (!isNew) {
      return llvm::Error::success();
    }
    reported.push_back(verdict);
    const Reduction reduced = options.has("no-reduce")
                                  ? Reduction{request.test, verdict}
                                  : reduceFailure(sandbox, request.test, verdict, request.maxSteps);
    const std::string folder = options.value("o", "fuzz-failures").str();
    llvm::outs() << describe(reduced.verdict) << "  " << describeSize(reduced.test) << ": " << folder << "/" << name
                 << ".ceu\n";
    llvm::outs().flush();
    return save(
        folder, name,
        {litTestOf(reduced.test, reduced.verdict, compilerFlags(registry, options, false)), reduced.test.inputs});
  }

  static llvm::Error save(llvm::StringRef folder, llvm::StringRef name, const TestCase& test) {
    if (const std::error_code error = llvm::sys::fs::create_directories(folder)) {
      return failure(BadUsage, "cannot make the folder '" + folder + "': " + error.message());
    }
    const std::string stem = (folder + "/" + name).str();
    if (llvm::Error error = writeFile(stem + ".ceu", test.program)) {
      return error;
    }
    return writeFile(stem + ".inputs", test.inputs);
  }

  /// A terminal has one line that is rewritten, and a log gets a line now and then.
  void showProgress() {
    const bool live = llvm::errs().is_displayed();
    const Clock::time_point now = Clock::now();
    if (now - lastShown < std::chrono::milliseconds(live ? 200 : 30'000)) {
      return;
    }
    lastShown = now;
    const double rate = static_cast<double>(tally.programs()) / std::chrono::duration<double>(now - started).count();
    clearProgress();
    llvm::errs() << tally.progress() << ", " << static_cast<int>(rate) << " a second" << (live ? "" : "\n");
  }

  static void clearProgress() { llvm::errs() << (llvm::errs().is_displayed() ? "\r\033[K" : ""); }

  const Registry& registry;
  const Options& options;
  uint64_t firstSeed = 1;
  uint64_t count = 0;
  uint64_t tried = 0;
  std::string backend;
  std::vector<Step> steps;
  std::vector<std::unique_ptr<Sandbox>> sandboxes;
  std::vector<Verdict> reported;
  Tally tally;
  Clock::time_point started = Clock::now();
  Clock::time_point lastShown = started;
};

} // namespace
} // namespace testing

void addFuzz(Registry& registry) {
  registry.command(
      {"fuzz", "[--seeds=FIRST..LAST] [--jobs=N]",
       "Try random programs on every pass and backend, and shrink what fails",
       [](const Registry& known, const Options& options) { return testing::Campaign(known, options).run(); }});
  const auto add = [&](const char* name, const char* value, const char* help) {
    registry.option({name, value, help, "Fuzz", "fuzz"});
  };
  add("seeds", "FIRST..LAST", "Try the program of each of these seeds (1..1000)");
  add("seed", "N", "Or start at this seed");
  add("count", "N", "And try this many");
  add("jobs", "N", "Judge this many programs at once (1)");
  add("c-every", "N", "Also run one program in N through C (20, or with --backend 0, which is never)");
  add("O0-every", "N", "Also run one program in N without the tuning passes (4)");
  add("stop-after", "PASS", "Judge the passes up to this one, and no backend");
  add("blame-every", "N", "Interpret one program in N after every pass, and the others only if their end is wrong (1)");
  add("save", "DIR", "Keep each program and its input script in DIR");
  add("o", "DIR", "Write the lit test of each failure in DIR (fuzz-failures)");
  add("max-failures", "N", "Stop when N passes or backends have been blamed (10)");
  add("no-reduce", "", "Leave failures as large as they were found");
  add("coverage", "", "Print how many programs each pass changed, and each form was in");
  add("verbose", "", "Name each seed that fails or is not judged");
}

} // namespace ceuc
