// What is left of threads, interrupts and Lua, beside codes, finalizers and native calls.
#pragma once

#include "ceuc/forms/common.hpp"

namespace ceuc {

/// `function` is a `code/call` that no other code encloses, and later the `Function` that it becomes. It takes one
/// `none&&` and gives nothing. C may call it at any moment, even during a reaction or on another thread, so it is never
/// unused, its variables are locals, and what it reaches through `outer` is global. Running the statement does nothing.
/// It lasts to `Low`, where it is one of the program's declarations.
CEU_FORM(Export, Stmt, Plain, "lets C call a code by a name", "export {function} as _{name};", (Use, function),
         (Text, name));

} // namespace ceuc
