# Finds Boost.Hana and LLVM, and defines `ceuc-llvm-support`.

find_path(CEUC_HANA_INCLUDE boost/hana.hpp REQUIRED)
# LLVM's version file accepts only its own major version, so the check is ours.
file(GLOB llvm_prefixes /usr/lib/llvm-*)
list(SORT llvm_prefixes COMPARE NATURAL)
list(FILTER llvm_prefixes INCLUDE REGEX "llvm-(1[4-9]|[2-9][0-9])$")
find_package(LLVM REQUIRED CONFIG HINTS ${llvm_prefixes})
if(LLVM_VERSION_MAJOR VERSION_LESS 14)
  message(FATAL_ERROR "ceuc needs LLVM 14 or later, and found ${LLVM_PACKAGE_VERSION} in ${LLVM_DIR}")
endif()
find_package(Threads REQUIRED)
set(CEUC_SYSTEM_INCLUDES ${LLVM_INCLUDE_DIRS} "${CEUC_HANA_INCLUDE}")

# Plugins link no LLVM library, so ours holds all of Support, but for the one member that would bring in libz3.
get_target_property(support LLVMSupport LOCATION)
get_target_property(support_needs LLVMSupport INTERFACE_LINK_LIBRARIES)
list(FILTER support_needs EXCLUDE REGEX "z3")
set(trimmed "${PROJECT_BINARY_DIR}/generated/libLLVMSupport.a")
if("${support}" IS_NEWER_THAN "${trimmed}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/generated")
  file(COPY_FILE "${support}" "${trimmed}")
  execute_process(COMMAND "${CMAKE_AR}" d "${trimmed}" Z3Solver.cpp.o COMMAND_ERROR_IS_FATAL ANY)
endif()
add_library(ceuc-llvm-support INTERFACE)
target_link_libraries(ceuc-llvm-support INTERFACE
  "$<LINK_LIBRARY:WHOLE_ARCHIVE,${trimmed}>" ${support_needs} Threads::Threads ${CMAKE_DL_LIBS})
