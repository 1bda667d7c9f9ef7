#include "driver/check-passes/elsewhere.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc {

llvm::Expected<Behaviour> runElsewhere(llvm::ArrayRef<std::string> arguments, llvm::StringRef program,
                                       llvm::StringRef script) {
  constexpr unsigned seconds = 120;
  llvm::Expected<TemporaryFolder> folder = TemporaryFolder::create();
  if (!folder) {
    return folder.takeError();
  }
  const Launch launch{folder->file("program"), folder->file("output"), folder->file("errors"), seconds};
  if (llvm::Error error =
          llvm::joinErrors(writeFile(*launch.input, program), writeFile(folder->file("inputs"), script))) {
    return error;
  }
  // The last value of an option counts, and nothing after `--` is one.
  std::vector<std::string> command{ceucExecutable()};
  const auto* files = llvm::find(arguments, "--");
  command.insert(command.end(), arguments.begin(), files);
  command.insert(command.end(), {"--run", "--inputs=" + folder->file("inputs"), "--trace=-", "--show-result", "-w"});
  command.insert(command.end(), files, arguments.end());

  llvm::Expected<int> status = runProgram(command, launch);
  llvm::Expected<std::string> output = status ? readFile(*launch.output) : status.takeError();
  llvm::Expected<std::string> errors = output ? readFile(*launch.errors) : output.takeError();
  if (!errors) {
    return errors.takeError();
  }
  Behaviour behaviour = behaviourOf(*output, *errors, *status);
  if (!behaviour.conclusive() && (*status == Rejected || *status == BadUsage)) {
    llvm::StringRef message = llvm::StringRef(*errors).rtrim();
    message.consume_front("ceuc: error: ");
    return failure(*status, message);
  }
  return behaviour;
}

} // namespace ceuc
