// `ceu` takes only the reference compiler's command line.
#include "driver/crashes.hpp"
#include "driver/reference/reference.hpp"

int main(int count, char** arguments) {
  return ceuc::runMain(
      [&] { return ceuc::reference::run(std::vector<std::string>(arguments + 1, arguments + count)); });
}
