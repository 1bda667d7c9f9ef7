// Prints a program as `desugar-every` leaves it. With "-o", "NAME.wasm" as the flags, the output would be a module.
#include "ceuc/compiler.hpp"

#include <iostream>

int main() {
  const ceuc::CompileResult result = ceuc::compile("every 1s do end", {"--dump-after=desugar-every"});
  std::cout << result.output;
  std::cerr << result.messages;
  return result.status;
}
