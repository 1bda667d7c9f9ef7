cmake_minimum_required(VERSION 3.24)
# LLVM's package configuration fails without C.
project(ceuc VERSION 1.0.0 DESCRIPTION "A nanopass compiler framework for the Céu language" LANGUAGES C CXX)

option(CEUC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CEUC_WERROR "Treat warnings as errors" OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
# Assertions stay on: a broken invariant must end as an internal error, and not as a wrong program.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The build folder has the layout of an installation, so `find_package(ceuc)` works on either.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_INSTALL_RPATH "$ORIGIN/../lib")

include(cmake/Dependencies.cmake)
include(cmake/Generated.cmake)
include(cmake/ceucPlugin.cmake)

add_compile_options(-Wall -Wextra "$<$<BOOL:${CEUC_WERROR}>:-Werror>")
# So that an installed ceuc names no path of the machine that built it.
add_compile_options("$<$<CONFIG:Release>:-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=>")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # At -O2, g++ 12 gives these falsely inside the standard library's and LLVM's containers.
  add_compile_options(-Wno-maybe-uninitialized -Wno-restrict -Wno-array-bounds -Wno-stringop-overread -Wno-nonnull)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
  ir/*.cpp frontend/*.cpp passes/*.cpp backends/*.cpp driver/*.cpp extensions/*.cpp)
list(FILTER sources EXCLUDE REGEX "/driver/main/[^/]*$")
add_library(ceuc-library SHARED ${sources} "${CEUC_EMBEDDED_SOURCE}" "${CEUC_ABI_HEADER}")
add_library(ceuc::ceuc ALIAS ceuc-library)
set_target_properties(ceuc-library PROPERTIES OUTPUT_NAME ceuc VISIBILITY_INLINES_HIDDEN ON)
target_compile_features(ceuc-library PUBLIC cxx_std_20)
target_compile_options(ceuc-library PRIVATE -fno-exceptions -fno-semantic-interposition)
target_include_directories(ceuc-library PUBLIC include "${PROJECT_BINARY_DIR}/include" PRIVATE .)
target_include_directories(ceuc-library SYSTEM PUBLIC ${CEUC_SYSTEM_INCLUDES})
target_link_libraries(ceuc-library PRIVATE ceuc-llvm-support)
target_link_options(ceuc-library PRIVATE LINKER:-Bsymbolic-functions LINKER:--as-needed)
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  target_precompile_headers(ceuc-library PRIVATE cmake/common-headers.hpp)
  # Every pass spends half its time in these, mostly in short loops that only -O3 unrolls.
  set_source_files_properties(ir/builder.cpp ir/rewriter.cpp ir/tables.cpp ir/traverse.cpp
                              PROPERTIES COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)
endif()

foreach(program ceuc ceu)
  add_executable(${program} driver/main/${program}.cpp)
  target_include_directories(${program} PRIVATE .)
  target_link_libraries(${program} PRIVATE ceuc::ceuc)
endforeach()
add_executable(ceuc::compiler ALIAS ceuc)

include(cmake/Package.cmake)
if(CEUC_TESTS)
  add_subdirectory(test)
endif()
