# Writes OUTPUT, a table of every file under ROOT/runtime and of the comment that heads each pass.

set(table "#include \"ir/system/embedded.hpp\"\n\nusing namespace std::string_view_literals;\n\n")
string(APPEND table "static constexpr ceuc::EmbeddedFile files[] = {\n")

file(GLOB_RECURSE paths RELATIVE "${ROOT}/runtime" "${ROOT}/runtime/*")
foreach(path IN LISTS paths)
  file(READ "${ROOT}/runtime/${path}" text)
  string(APPEND table "{\"${path}\"sv, R\"ceuc_embedded(${text})ceuc_embedded\"sv},\n")
endforeach()

file(GLOB_RECURSE paths "${ROOT}/passes/*.cpp" "${ROOT}/extensions/*.cpp")
foreach(path IN LISTS paths)
  file(READ "${path}" text)
  string(REGEX MATCH "^(//[^\n]*\n)+" rule "${text}")
  string(REGEX MATCHALL "\nCEU_PASS\\([A-Za-z0-9_]+,[ \n]*\"[^\"]+" passes "${text}")
  foreach(pass IN LISTS passes)
    string(REGEX REPLACE "^.*\"" "" name "${pass}")
    string(APPEND table "{\"rules/${name}\"sv, R\"ceuc_embedded(${rule})ceuc_embedded\"sv},\n")
  endforeach()
endforeach()

string(APPEND table "{},\n};\n\nstd::span<const ceuc::EmbeddedFile> ceuc::embeddedFiles() {\n")
string(APPEND table "  return {files, std::size(files) - 1};\n}\n")
file(WRITE "${OUTPUT}.new" "${table}")
file(COPY_FILE "${OUTPUT}.new" "${OUTPUT}" ONLY_IF_DIFFERENT)
