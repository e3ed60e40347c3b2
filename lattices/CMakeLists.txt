cmake_minimum_required(VERSION 3.18)
project(smtdiac_core LANGUAGES CXX)

option(SMTDIAC_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

set(options "")
if(NOT MSVC)
  # Fused multiply-adds would round differently from one processor to the next.
  set(options -Wall -Wextra -ffp-contract=off -fno-math-errno -fno-trapping-math)
endif()
if(SMTDIAC_SANITIZE)
  list(APPEND options -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -O1)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp bindings/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE src)
target_compile_options(_core PRIVATE ${options})

# The same source for each family of vector instructions. The core picks one when it runs.
function(add_kernels name constant)
  add_library(kernels_${name} OBJECT src/kernels/body.cpp)
  target_compile_definitions(kernels_${name} PRIVATE KERNELS=${constant} KERNELS_NAME="${name}")
  target_compile_options(kernels_${name} PRIVATE ${options} ${ARGN})
  target_link_libraries(_core PRIVATE kernels_${name})
endfunction()

add_kernels(portable kPortable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT MSVC AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  target_compile_definitions(_core PRIVATE LATTICES_X86)
  add_kernels(avx2 kAvx2 -mavx2)
  add_kernels(avx512 kAvx512 -mavx512f -mavx512bw -mprefer-vector-width=512)
  add_kernels(avx512vnni kAvx512Vnni -mavx512f -mavx512bw -mavx512vnni -mprefer-vector-width=512)
endif()

install(TARGETS _core LIBRARY DESTINATION smtdiac)
