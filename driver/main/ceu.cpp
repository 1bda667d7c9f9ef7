#include "ceuc/compiler.hpp"

int main(int count, char** arguments) {
  return ceuc::runCommandLine(std::vector<std::string>(arguments + 1, arguments + count));
}
