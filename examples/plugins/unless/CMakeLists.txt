cmake_minimum_required(VERSION 3.24)
project(unless CXX)

find_package(ceuc REQUIRED)
ceuc_add_plugin(unless unless.cpp)
ceuc_add_lit_tests(check unless test)
