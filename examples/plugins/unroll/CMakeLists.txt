cmake_minimum_required(VERSION 3.24)
project(unroll CXX)

find_package(ceuc REQUIRED)
ceuc_add_plugin(unroll unroll.cpp)
ceuc_add_lit_tests(check unroll test)
