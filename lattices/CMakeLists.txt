cmake_minimum_required(VERSION 3.18)
project(smtdiac_core LANGUAGES CXX)

option(SMTDIAC_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
include(kernels.cmake)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp bindings/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE src)
target_compile_options(_core PRIVATE ${options})
add_all_kernels(_core)

install(TARGETS _core LIBRARY DESTINATION smtdiac)
