# The unit tests, and a plugin for each folder under plugins/. `./dev test` runs them, and the lit tests.

# Tests spend their time in the library, so they are built for a quick build.
set(CMAKE_CXX_FLAGS_RELEASE "-O0")

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
find_package(GTest)
if(GTest_FOUND)
  add_executable(ceuc-unit-tests ${unit_sources})
  target_include_directories(ceuc-unit-tests PRIVATE ..)
  target_compile_definitions(ceuc-unit-tests PRIVATE "CEUC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
  target_link_libraries(ceuc-unit-tests PRIVATE ceuc::ceuc GTest::gtest_main)
endif()

file(GLOB plugins CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/plugins" plugins/*)
foreach(plugin IN LISTS plugins)
  file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS plugins/${plugin}/*.cpp)
  if(plugin_sources)
    ceuc_add_plugin(test-plugin-${plugin} ${plugin_sources})
    target_include_directories(test-plugin-${plugin} PRIVATE ..)
    set_target_properties(test-plugin-${plugin} PROPERTIES
      OUTPUT_NAME ${plugin} LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/plugins")
  endif()
endforeach()
