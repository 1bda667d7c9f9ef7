#include "driver/corpus.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>

namespace ceuc {
namespace {

namespace fs = llvm::sys::fs;

llvm::Error readInto(std::string& text, llvm::StringRef path) { return readFile(path).moveInto(text); }

} // namespace

llvm::Expected<std::vector<CorpusEntry>> readCorpus(llvm::StringRef folder) {
  std::vector<std::string> paths;
  std::error_code problem;
  for (fs::recursive_directory_iterator file(folder, problem, false), end; !problem && file != end;
       file.increment(problem)) {
    if (llvm::StringRef(file->path()).endswith(".ceu") && fs::is_regular_file(file->path())) {
      paths.push_back(file->path());
    }
  }
  if (problem) {
    return failure(BadUsage, "cannot read the folder '" + folder + "': " + problem.message());
  }
  if (paths.empty()) {
    return failure(BadUsage, "the folder '" + folder + "' holds no .ceu file");
  }
  llvm::sort(paths);
  std::vector<CorpusEntry> corpus;
  for (const llvm::StringRef path : paths) {
    CorpusEntry entry{path.str(), path.substr(folder.size()).ltrim('/').str(), "", {}};
    entry.settings.scriptName = (path.rsplit('.').first + ".inputs").str();
    if (llvm::Error error = readInto(entry.text, path)) {
      return error;
    }
    if (fs::exists(entry.settings.scriptName)) {
      if (llvm::Error error = readInto(entry.settings.script, entry.settings.scriptName)) {
        return error;
      }
    }
    corpus.push_back(std::move(entry));
  }
  return corpus;
}

} // namespace ceuc
