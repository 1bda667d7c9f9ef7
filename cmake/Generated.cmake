# The two generated files: the embedded texts, and the header that names the plugin ABI.

file(GLOB_RECURSE embedded_files CONFIGURE_DEPENDS runtime/* passes/*.cpp extensions/*.cpp)
set(CEUC_EMBEDDED_SOURCE "${PROJECT_BINARY_DIR}/generated/embedded.cpp")
# Written only when it changes, so a file that was removed makes the command run too.
file(CONFIGURE OUTPUT generated/embedded.list CONTENT "${embedded_files}" @ONLY)
add_custom_command(OUTPUT "${CEUC_EMBEDDED_SOURCE}"
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${CEUC_EMBEDDED_SOURCE}"
          -P "${CMAKE_CURRENT_LIST_DIR}/WriteEmbedded.cmake"
  DEPENDS ${embedded_files} "${PROJECT_BINARY_DIR}/generated/embedded.list"
          "${CMAKE_CURRENT_LIST_DIR}/WriteEmbedded.cmake"
  COMMENT "Embedding the runtime files and the passes' rules" VERBATIM)

file(GLOB_RECURSE public_headers CONFIGURE_DEPENDS include/*.hpp)
set(CEUC_ABI_HEADER "${PROJECT_BINARY_DIR}/include/ceuc/abi.hpp")
add_custom_command(OUTPUT "${CEUC_ABI_HEADER}"
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${CEUC_ABI_HEADER}" "-DVERSION=${PROJECT_VERSION}"
          -P "${CMAKE_CURRENT_LIST_DIR}/WriteAbi.cmake"
  DEPENDS ${public_headers} "${CMAKE_CURRENT_LIST_DIR}/WriteAbi.cmake" "${PROJECT_SOURCE_DIR}/CMakeLists.txt"
  COMMENT "Hashing the public headers" VERBATIM)
