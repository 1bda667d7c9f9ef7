cmake_minimum_required(VERSION 3.24)
project(dump CXX)

find_package(ceuc REQUIRED)
add_executable(dump main.cpp)
target_link_libraries(dump PRIVATE ceuc::ceuc)
