#include "ceuc/system.hpp"

#include <llvm/Support/WithColor.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {

char Failure::ID = 0;

void Failure::log(llvm::raw_ostream& out) const { out << message; }
std::error_code Failure::convertToErrorCode() const { return llvm::inconvertibleErrorCode(); }

llvm::Error failure(int status, const llvm::Twine& message) { return llvm::make_error<Failure>(status, message.str()); }

int report(llvm::Error error) {
  int status = Succeeded;
  llvm::outs().flush();
  llvm::handleAllErrors(
      std::move(error),
      [&](const Failure& failed) {
        status = failed.status;
        if (!failed.message.empty()) {
          llvm::WithColor::error(llvm::errs(), "ceuc") << failed.message << '\n';
        }
      },
      [&](const llvm::ErrorInfoBase& fault) {
        status = InternalFault;
        llvm::errs() << "ceuc: internal error: " << fault.message() << '\n';
      });
  return status;
}

} // namespace ceuc
