# libFuzzer targets for the three parsers. This is a project of its own, so that only the sources which they reach are
# built with sanitizers: scripts/fuzz-parsers.sh builds and runs it.
cmake_minimum_required(VERSION 3.24)
project(ceuc-fuzzers C CXX)
set(CMAKE_CXX_STANDARD 20)
get_filename_component(root "${PROJECT_SOURCE_DIR}/../.." ABSOLUTE)
include("${root}/cmake/Dependencies.cmake")

add_compile_options(-O1 -gline-tables-only -fno-exceptions -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all -fno-sanitize=vptr,function)
add_link_options(-fsanitize=fuzzer,address,undefined)
include_directories("${root}" "${root}/include" "${PROJECT_BINARY_DIR}")
include_directories(SYSTEM ${CEUC_SYSTEM_INCLUDES})

execute_process(COMMAND "${CMAKE_COMMAND}" "-DROOT=${root}" "-DOUTPUT=${PROJECT_BINARY_DIR}/embedded.cpp"
                        -P "${root}/cmake/WriteEmbedded.cmake" COMMAND_ERROR_IS_FATAL ANY)

# The pipeline with all its languages, but with just the checks that every backend needs.
file(READ "${root}/passes/pipeline.cpp" pipeline)
string(FIND "${pipeline}" "STAGE(Desugar)" middle)
string(SUBSTRING "${pipeline}" 0 ${middle} checks)
string(SUBSTRING "${pipeline}" ${middle} -1 rest)
string(REGEX REPLACE "\n  PASS\\([A-Za-z]+, Check,[^;]*;" "" checks "${checks}")
string(REGEX REPLACE "\n  PASS\\([^;]*;" "" rest "${rest}")
file(CONFIGURE OUTPUT checks.cpp CONTENT "${checks}${rest}" @ONLY)

file(GLOB_RECURSE sources "${root}/ir/*.cpp" "${root}/frontend/*.cpp" "${root}/passes/understand/*.cpp"
     "${root}/passes/check/*.cpp")
file(GLOB languages "${root}/passes/*/languages.cpp")
foreach(analysis accesses control-flow liveness)
  list(APPEND sources "${root}/passes/analyses/${analysis}.cpp")
endforeach()
list(APPEND sources "${root}/driver/reference/words.cpp")
add_library(checker STATIC ${sources} ${languages} "${PROJECT_BINARY_DIR}/checks.cpp" "${PROJECT_BINARY_DIR}/embedded.cpp")
target_precompile_headers(checker PRIVATE "${root}/cmake/common-headers.hpp")
target_link_libraries(checker PUBLIC LLVMSupport)

foreach(format ceu ir)
  add_executable(fuzz-${format} ${format}.cpp)
  target_link_libraries(fuzz-${format} PRIVATE checker)
endforeach()
add_executable(fuzz-script script.cpp "${root}/backends/host/script.cpp")
target_link_libraries(fuzz-script PRIVATE LLVMSupport)
