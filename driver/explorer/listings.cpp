#include "driver/explorer/listings.hpp"

#include "ceuc/printer.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc::explorer {
namespace {

/// The text of a C string whose opening quote is gone.
std::string unescaped(llvm::StringRef literal) {
  std::string text;
  for (literal = literal.rsplit('"').first; !literal.empty(); literal = literal.drop_front()) {
    unsigned octal = 0;
    if (literal.size() > 1 && literal.consume_front("\\") && literal.size() >= 3 &&
        !literal.take_front(3).getAsInteger(8, octal)) {
      text += static_cast<char>(octal);
      literal = literal.drop_front(2);
    } else {
      text += literal.front();
    }
  }
  return text;
}

} // namespace

std::string placeOf(const Sources& sources, Loc loc) {
  const Position position = sources.position(loc);
  const bool isUsers = position.file != nullptr && !position.file->internal;
  return isUsers ? position.file->name + ":" + std::to_string(position.line) : "";
}

unsigned Listings::Pool::add(llvm::StringRef text) {
  const auto [known, isNew] = numbers.try_emplace(text, all.size());
  if (isNew) {
    all.push_back(text.str());
  }
  return known->second;
}

void Listings::addLine(llvm::StringRef text, llvm::StringRef place) {
  const llvm::StringRef bare = text.ltrim(' ');
  const auto indentation = static_cast<unsigned>(text.size() - bare.size());
  const unsigned textNumber = texts.add(bare);
  const unsigned placeNumber = places.add(place);
  const auto [known, isNew] = lineNumbers.try_emplace({indentation, textNumber, placeNumber}, lines.size() / 3);
  if (isNew) {
    lines.insert(lines.end(), {indentation, textNumber, placeNumber});
  }
  if (current.empty() || known->second != previousLine + 1) {
    current.push_back(known->second);
  } else if (current.back() < 0) {
    --current.back();
  } else {
    current.push_back(-1);
  }
  previousLine = known->second;
}

size_t Listings::finish() {
  const size_t number = llvm::find(listings, current) - listings.begin();
  if (number == listings.size()) {
    listings.push_back(std::move(current));
  }
  current.clear();
  return number;
}

size_t Listings::addTree(const Node& tree, const Sources& sources) {
  for (const PrintedLine& line : printLines(tree)) {
    addLine(line.text, placeOf(sources, line.loc));
  }
  return finish();
}

size_t Listings::addSource(const Sources& sources) {
  const SourceFile& file = sources.files().front();
  unsigned number = 0;
  for (const llvm::StringRef line : llvm::split(llvm::StringRef(file.text).rtrim(), '\n')) {
    addLine(line.rtrim('\r'), file.name + ":" + std::to_string(++number));
  }
  return finish();
}

size_t Listings::addC(llvm::StringRef text, const Sources& sources) {
  std::string file;
  unsigned number = 0;
  for (llvm::StringRef line : llvm::split(text.rtrim(), '\n')) {
    if (llvm::StringRef directive = line.ltrim(); directive.consume_front("#line ")) {
      const bool hasNumber = !directive.consumeInteger(10, number);
      file = !hasNumber ? "" : directive.consume_front(" \"") ? unescaped(directive) : file;
      const auto isThat = [&](const SourceFile& source) { return !source.internal && source.name == file; };
      file = llvm::any_of(sources.files(), isThat) ? file : "";
    } else {
      addLine(line, file.empty() || line.empty() ? "" : file + ":" + std::to_string(number));
    }
  }
  return finish();
}

size_t Listings::addWat(const wasm::Text& wat, const Sources& sources) {
  llvm::StringRef rest = wat.text;
  for (const uint32_t origin : wat.origins) {
    const auto [line, next] = rest.split('\n');
    addLine(line, placeOf(sources, {origin, origin}));
    rest = next;
  }
  return finish();
}

void Listings::writeTo(Json& data) const {
  data.add("texts", texts.all).add("places", places.all).add("lines", lines).add("listings", listings);
}

} // namespace ceuc::explorer
