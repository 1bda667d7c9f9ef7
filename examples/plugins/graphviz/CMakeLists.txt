cmake_minimum_required(VERSION 3.24)
project(graphviz CXX)

find_package(ceuc REQUIRED)
ceuc_add_plugin(graphviz graphviz.cpp)
ceuc_add_lit_tests(check graphviz test)
