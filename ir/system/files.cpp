#include "ceuc/system.hpp"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <dlfcn.h>

namespace ceuc {
namespace {

namespace fs = llvm::sys::fs;

/// No input of any kind is read past this, so an endless device is refused too.
constexpr size_t largestFile = size_t{512} << 20U;

llvm::Error cannot(llvm::StringRef verb, llvm::StringRef path, std::error_code why) {
  const std::string reason = why == std::errc::is_a_directory ? "it is a folder" : why.message();
  return failure(BadUsage, "cannot " + verb + " '" + path + "': " + llvm::StringRef(reason).lower());
}

llvm::Expected<std::string> readAll(fs::file_t file, llvm::StringRef path) {
  constexpr size_t chunk = size_t{1} << 16U;
  std::string text;
  while (text.size() <= largestFile) {
    const size_t size = text.size();
    text.resize(size + chunk);
    auto read = fs::readNativeFile(file, {&text[size], chunk});
    if (!read) {
      return cannot("read", path, llvm::errorToErrorCode(read.takeError()));
    }
    text.resize(size + *read);
    if (*read == 0) {
      return text;
    }
  }
  return failure(Rejected, path + ":1:1: the file is too large to read");
}

std::error_code writeAll(llvm::raw_fd_ostream& out, llvm::StringRef contents) {
  out << contents;
  out.flush();
  const std::error_code error = out.error();
  out.clear_error();
  return error;
}

std::error_code writeInPlace(llvm::StringRef path, llvm::StringRef contents) {
  std::error_code error;
  llvm::raw_fd_ostream out(path, error, fs::OF_Append);
  return error ? error : writeAll(out, contents);
}

/// Writes beside the file and then renames, so that a reader sees the old contents or the new.
std::error_code replace(llvm::StringRef path, llvm::StringRef contents, bool executable) {
  llvm::SmallString<128> target;
  if (fs::real_path(path, target)) {
    target = path;
  } else if (const std::error_code denied = fs::access(target, fs::AccessMode::Write)) {
    return denied;
  }
  // A `%` in the model stands for a random character, so the folder's name stays out of it.
  llvm::SmallString<128> name;
  fs::createUniquePath(".ceuc-%%%%%%%%%%%%", name, /*MakeAbsolute=*/false);
  llvm::SmallString<128> draft = llvm::sys::path::parent_path(target);
  llvm::sys::path::append(draft, name);
  int descriptor = -1;
  std::error_code error =
      fs::openFileForWrite(draft, descriptor, fs::CD_CreateNew, fs::OF_None, executable ? 0777 : 0666);
  if (error) {
    return error;
  }
  {
    llvm::raw_fd_ostream out(descriptor, /*shouldClose=*/true);
    error = writeAll(out, contents);
  }
  if (!error) {
    error = fs::rename(draft, target);
  }
  if (error) {
    fs::remove(draft);
  }
  return error;
}

} // namespace

llvm::Expected<std::string> readFile(llvm::StringRef path) {
  if (path == "-") {
    return readAll(fs::getStdinHandle(), path);
  }
  auto file = fs::openNativeFileForRead(path);
  if (!file) {
    return cannot("read", path, llvm::errorToErrorCode(file.takeError()));
  }
  auto text = readAll(*file, path);
  fs::closeFile(*file);
  return text;
}

llvm::Error writeFile(llvm::StringRef path, llvm::StringRef contents, bool executable) {
  std::error_code error;
  if (path == "-" || path == "/dev/stdout") {
    error = writeAll(llvm::outs(), contents);
  } else if (path == "/dev/stderr") {
    error = writeAll(llvm::errs(), contents);
  } else if (fs::exists(path) && !fs::is_regular_file(path)) {
    error = writeInPlace(path, contents);
  } else {
    error = replace(path, contents, executable);
  }
  return error ? cannot("write", path, error) : llvm::Error::success();
}

llvm::Expected<TemporaryFolder> TemporaryFolder::create() {
  llvm::SmallString<128> path;
  if (const std::error_code error = fs::createUniqueDirectory("ceuc", path)) {
    return cannot("make the temporary folder", path, error);
  }
  return TemporaryFolder(path.str().str());
}

TemporaryFolder::~TemporaryFolder() {
  if (!folder.empty()) {
    fs::remove_directories(folder);
  }
}

std::string installationFolder() {
  Dl_info library{};
  dladdr(&Failure::ID, &library);
  llvm::SmallString<128> path;
  fs::real_path(library.dli_fname, path);
  return llvm::sys::path::parent_path(llvm::sys::path::parent_path(path)).str();
}

std::string ceucExecutable() { return installationFolder() + "/bin/ceuc"; }

} // namespace ceuc
