# Writes OUTPUT, a header with the VERSION and with a symbol named for the contents of ROOT's public headers.

file(GLOB_RECURSE headers "${ROOT}/include/*.hpp")
set(hashes "${VERSION}")
foreach(header IN LISTS headers)
  file(SHA1 "${header}" hash)
  string(APPEND hashes "${hash}")
endforeach()
string(SHA1 hash "${hashes}")
string(SUBSTRING "${hash}" 0 16 hash)

file(CONFIGURE OUTPUT "${OUTPUT}" @ONLY CONTENT [[
// Generated: the version of ceuc, and a symbol that only a library with these very headers defines.
#pragma once

#define CEUC_VERSION "@VERSION@"
#define CEUC_ABI_SYMBOL ceuc_abi_@hash@

extern "C" const int CEUC_ABI_SYMBOL;
]])
