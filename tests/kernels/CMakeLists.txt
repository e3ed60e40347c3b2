cmake_minimum_required(VERSION 3.18)
project(smtdiac_kernels_check LANGUAGES CXX)

include(../../lattices/kernels.cmake)
add_executable(check check.cpp ../../lattices/src/kernels.cpp)
target_include_directories(check PRIVATE ../../lattices/src)
target_compile_options(check PRIVATE ${options})
add_all_kernels(check)
