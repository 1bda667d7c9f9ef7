#include "backends/wasm/bundle.hpp"

#include "ceuc/system.hpp"

#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/Support/Base64.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc::wasm {
namespace {

class Bundler {
public:
  /// Each module becomes a function that gives its exports, after those that it imports.
  void add(llvm::StringRef path) {
    if (!added.insert(path).second) {
      return;
    }
    std::string body;
    std::string exports;
    for (llvm::StringRef line : llvm::split(embedded(path), '\n')) {
      if (line.consume_front("import ")) {
        const auto [names, from] = line.split(" from ");
        body += ("const " + names + " = " + imported(from.trim("\";"), path) + ";\n").str();
        continue;
      }
      if (line.consume_front("export ")) {
        llvm::StringRef declaration = line;
        declaration.consume_front("async ");
        exports += declaration.split(' ').second.take_while(llvm::isAlnum).str() + ", ";
      }
      (body += line) += '\n';
    }
    script += ("modules[\"" + path + "\"] = (() => {\n" + body + "return { " + exports + "};\n})();\n").str();
  }

  std::string script = "\"use strict\";\nconst modules = {};\n";

private:
  std::string imported(llvm::StringRef specifier, llvm::StringRef importer) {
    if (specifier.startswith("node:")) {
      return ("require(\"" + specifier + "\")").str();
    }
    constexpr auto style = llvm::sys::path::Style::posix;
    llvm::SmallString<64> path(llvm::sys::path::parent_path(importer, style));
    llvm::sys::path::append(path, style, specifier);
    llvm::sys::path::remove_dots(path, true, style);
    add(path);
    return ("modules[\"" + path + "\"]").str();
  }

  llvm::StringSet<> added;
};

std::string asDataUrl(llvm::StringRef script) { return "data:text/javascript;base64," + llvm::encodeBase64(script); }

} // namespace

std::string bundleScript(llvm::StringRef path) {
  Bundler bundler;
  bundler.add(path);
  return std::move(bundler.script);
}

std::string writePage(const Page& page) {
  std::string text;
  llvm::raw_string_ostream out(text);
  out << "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>";
  llvm::printHTMLEscaped(page.title, out);
  out << "</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n" << embedded("page/page.css");
  for (const llvm::StringRef style : page.styles) {
    out << embedded(style);
  }
  out << "</style>\n<body>\n<noscript>This page needs JavaScript.</noscript>\n"
      << R"(<script type="application/json" id="ceuc-data">)" << page.data.text() << "</script>\n"
      << "<script type=\"module\">\n"
      << bundleScript(page.script) << "</script>\n</body>\n</html>\n";
  return out.str();
}

std::string importMapFor(llvm::StringRef moduleBytes) {
  const std::string program =
      "export default Uint8Array.from(atob(\"" + llvm::encodeBase64(moduleBytes) + "\"), (c) => c.charCodeAt(0));";
  const Json imports = Json::object({{"ceu", asDataUrl(embedded("wasm/ceu.js"))}, {"ceu/program", asDataUrl(program)}});
  return "<script type=\"importmap\">" + Json::object({{"imports", imports}}).text() + "</script>";
}

} // namespace ceuc::wasm
