// The compiler as a library.
#pragma once

#include "ceuc/pipeline.hpp"
#include "ceuc/system.hpp"

#include <memory>
#include <string>
#include <vector>

namespace ceuc {

struct CompileResult {
  /// What `ceuc` would exit with.
  int status = Succeeded;
  std::string output;
  /// What `ceuc` would print on stderr.
  std::string messages;
};

/// Takes a program's text to any IR or output. `flags` are those of `ceuc`: with `--dump-after=PASS` the output is
/// that dump, with `--check` it is empty, and otherwise it has the format of `-o NAME.EXT`, which is not written, or C.
CompileResult compile(llvm::StringRef text, llvm::ArrayRef<std::string> flags = {},
                      llvm::StringRef fileName = "program.ceu");

/// A parsed command line, with all that ships with `ceuc`, and the extensions and plugins that it names.
struct Invocation {
  std::unique_ptr<Registry> registry;
  Options options;
};
/// `command` is that of `ceuc COMMAND`, whose options are then allowed too.
llvm::Expected<Invocation> parseCommandLine(llvm::ArrayRef<std::string> arguments, llvm::StringRef command = "");

/// A program, and the passes that it has still to go through.
struct Job {
  const Program* program = nullptr;
  std::vector<Step> steps;
  /// The pass that gave the program: `parse`, unless it was read from an `.ir` dump.
  std::string after = "parse";
};
/// Parses text, or reads it as a dump if the name ends in `.ir`. A program with errors gives `failure(Rejected, "")`.
llvm::Expected<Job> prepareText(Compilation& compilation, llvm::StringRef fileName, std::string text);
/// The same for the one file that the command line names.
llvm::Expected<Job> prepareFile(Compilation& compilation);

/// Prints the compilation's diagnostics as its options say.
void printDiagnostics(const Compilation& compilation, llvm::raw_ostream& out);
/// Refuses an output that would overwrite one of the compilation's inputs.
llvm::Error checkOutputPath(const Compilation& compilation, llvm::StringRef path);

/// All of `ceuc`: the arguments after the program's name, to the exit status.
int runCommandLine(llvm::ArrayRef<std::string> arguments);

} // namespace ceuc
