# What a plugin's CMakeLists.txt calls, after `find_package(ceuc)` or `FetchContent_MakeAvailable(ceuc)`.

# ceuc_add_plugin(NAME SOURCE...) builds NAME.so in the current binary folder, for `ceuc --load-plugin`.
function(ceuc_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE ceuc::ceuc)
  set_target_properties(${name} PROPERTIES
    PREFIX "" SUFFIX ".so" LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# ceuc_add_lit_tests(TARGET PLUGIN FOLDER) adds TARGET, which runs the lit tests in FOLDER, and TARGET-update, which
# regenerates their checks. In those tests, `%ceuc` and the `%expect-` commands load the plugin.
function(ceuc_add_lit_tests target plugin folder)
  get_filename_component(folder "${folder}" ABSOLUTE)
  set(run "$<TARGET_FILE_DIR:ceuc::compiler>/ceuc-lit" "--plugin=$<TARGET_FILE:${plugin}>"
          "--scratch=${CMAKE_CURRENT_BINARY_DIR}/${target}.tmp")
  add_custom_target(${target} COMMAND ${run} "${folder}" USES_TERMINAL VERBATIM)
  add_custom_target(${target}-update COMMAND ${run} --update "${folder}" USES_TERMINAL VERBATIM)
  # Under FetchContent, the compiler is a target of this very build.
  get_target_property(compiler ceuc::compiler ALIASED_TARGET)
  foreach(each ${target} ${target}-update)
    add_dependencies(${each} ${plugin})
    if(compiler)
      add_dependencies(${each} ${compiler})
    endif()
  endforeach()
endfunction()
