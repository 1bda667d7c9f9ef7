// Runs the system's C preprocessor on a copy of the program, beside copies of our standard includes.
#include "frontend/preprocess.hpp"

#include "ceuc/frontend.hpp"
#include "ceuc/system.hpp"
#include "frontend/encoding.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Regex.h>

namespace ceuc {
namespace {

using llvm::StringRef;

/// What messages and line markers call the folder of the standard includes.
constexpr llvm::StringLiteral standardFolder = "<ceuc>/";
constexpr unsigned patienceInSeconds = 20;
constexpr int timedOut = 124;

/// Makes the preprocessor report the copy as the original.
std::string lineDirective(const llvm::Twine& name) {
  std::string directive = "#line 1 \"";
  for (const char c : name.str()) {
    directive += c == '"' || c == '\\' ? std::string{'\\', c} : c == '\n' ? "\\n" : std::string{c};
  }
  return directive + "\"\n";
}

/// The text without a `#!` line, which is no directive.
StringRef withoutShebang(StringRef text) { return text.startswith("#!") ? text.substr(text.find('\n')) : text; }

llvm::Error writeCopies(const TemporaryFolder& folder, const SourceFile& file) {
  if (const std::error_code code = llvm::sys::fs::create_directory(folder.file("include"))) {
    return failure(BadUsage, "cannot write in " + folder.path() + ": " + code.message());
  }
  for (const StringRef path : embeddedUnder("include/")) {
    const std::string text = lineDirective(standardFolder + llvm::sys::path::filename(path)) + embedded(path).str();
    if (llvm::Error error = writeFile(folder.file(path), text)) {
      return error;
    }
  }
  return writeFile(folder.file("ceuc-input"), lineDirective(file.name) + withoutShebang(file.text).str() + "\n");
}

// Comments are kept, since Céu's nest and C's do not, and so are definitions, which native blocks pass on to C.
std::vector<std::string> commandFor(const Options& options, const TemporaryFolder& folder, const SourceFile& file) {
  std::vector<std::string> command = splitWords(options.value("pre-exe", "cpp"));
  const StringRef parent = llvm::sys::path::parent_path(file.name);
  command.insert(command.end(), {"-C", "-dD", "-Ulinux", "-Uunix", "-fno-dollars-in-identifiers", "-iquote",
                                 parent.empty() ? "." : parent.str()});
  for (const char* flag : {"I", "D"}) {
    for (const std::string& value : options.values(flag)) {
      command.insert(command.end(), {std::string("-") + flag, value});
    }
  }
  llvm::append_range(command, options.values("pre-arg"));
  command.insert(command.end(), {"-I", folder.file("include"), folder.file("ceuc-input")});
  return command;
}

Loc lineIn(const SourceFile& file, unsigned number) {
  const StringRef line = number >= 1 && number <= file.lineStarts.size() ? file.line(number).trim() : StringRef();
  const std::size_t begin = line.empty() ? 0 : static_cast<std::size_t>(line.data() - file.text.data());
  return file.loc(begin, begin + line.size());
}

/// Reports the preprocessor's errors, and of its warnings just `#warning`: the others take Céu for C.
void reportMessages(Compilation& compilation, const SourceFile& file, StringRef messages) {
  const llvm::Regex pattern("^(.*[^0-9]|.*[^:0-9][0-9]+):([0-9]+)(:[0-9]+)?: (fatal error|error|warning): (.*)$");
  for (const StringRef line : llvm::split(messages, '\n')) {
    llvm::SmallVector<StringRef, 6> parts;
    unsigned number = 0;
    if (!pattern.match(line, &parts) || parts[2].getAsInteger(10, number)) {
      continue;
    }
    const SourceFile* named = loadIncluded(compilation.sources, parts[1]);
    const Loc loc = named != nullptr ? lineIn(*named, number) : file.loc(0, 0);
    StringRef text = parts[5];
    if (parts[4] == "warning") {
      if (text.startswith("#warning")) {
        compilation.diagnostics.warning(loc, "preprocessor", text.rsplit(" [-W").first);
      }
    } else if (text.consume_back(": No such file or directory")) {
      compilation.diagnostics.error(loc, "preprocessor", "cannot find `" + text + "` to include it")
          .note({}, "name its folder with `-I DIR`");
    } else {
      compilation.diagnostics.error(loc, "preprocessor", text);
    }
  }
}

/// Drops the markers that name the copies: each is followed at once by one that names the original.
std::string withoutCopies(StringRef output) {
  std::string result;
  result.reserve(output.size());
  const StringRef copy = output.split('"').second.split("ceuc-input\"").first;
  while (!output.empty()) {
    const auto [line, rest] = output.split('\n');
    if (!line.startswith("# ") || !line.contains(copy)) {
      result.append(line.data(), line.size()).push_back('\n');
    }
    output = rest;
  }
  return result;
}

bool isReadable(const llvm::Twine& path) {
  llvm::sys::fs::file_status status;
  return !llvm::sys::fs::status(path, status) && is_regular_file(status) && status.getSize() <= maxSourceBytes;
}

} // namespace

const SourceFile* loadIncluded(Sources& sources, StringRef name) {
  for (const SourceFile& file : llvm::reverse(sources.files())) {
    if (file.name == name) {
      return &file;
    }
  }
  if (name.startswith(standardFolder)) {
    const std::optional<StringRef> text = findEmbedded("include/" + name.drop_front(standardFolder.size()).str());
    return text ? &sources.add(name.str(), text->str(), true) : nullptr;
  }
  if (name == "-" || !isReadable(name)) {
    return nullptr;
  }
  llvm::Expected<std::string> text = readFile(name);
  if (!text) {
    llvm::consumeError(text.takeError());
    return nullptr;
  }
  return &plainFile(sources, sources.add(name.str(), std::move(*text)));
}

llvm::Expected<std::string> preprocess(Compilation& compilation, const SourceFile& saved) {
  const SourceFile& file = plainFile(compilation.sources, saved);
  llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
  if (!folder) {
    return folder.takeError();
  }
  if (llvm::Error error = writeCopies(*folder, file)) {
    return error;
  }
  const Launch launch{.input = folder->file("ceuc-input"),
                      .output = folder->file("ceuc-output"),
                      .errors = folder->file("ceuc-errors"),
                      .seconds = patienceInSeconds};
  llvm::Expected<int> status = runProgram(commandFor(compilation.options, *folder, file), launch);
  if (!status) {
    return status.takeError();
  }
  if (*status == timedOut || !isReadable(*launch.output)) {
    compilation.diagnostics.error(file.loc(0, 0), "limit", "the preprocessor's output is too large, or has no end");
    return std::string();
  }
  llvm::Expected<std::string> messages = readFile(*launch.errors);
  if (!messages) {
    return messages.takeError();
  }
  reportMessages(compilation, file, *messages);
  if (*status != 0 && !compilation.diagnostics.hasErrors()) {
    return failure(BadUsage, "the preprocessor failed: " + StringRef(*messages).split('\n').first);
  }
  llvm::Expected<std::string> output = readFile(*launch.output);
  if (!output) {
    return output.takeError();
  }
  return withoutCopies(*output);
}

} // namespace ceuc
