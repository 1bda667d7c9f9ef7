cmake_minimum_required(VERSION 3.24)
project(races CXX)

find_package(ceuc REQUIRED)
ceuc_add_plugin(races races.cpp)
ceuc_add_lit_tests(check races test)
