cmake_minimum_required(VERSION 3.18)
project(ndpvc LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NOMINSIZE)

# Each folder is compiled as one unit, in half the time. So its files share their local names.
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(folder native native/bindings native/tree)
  file(GLOB sources CONFIGURE_DEPENDS ../${folder}/*.cpp)
  get_filename_component(group ${folder} NAME)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  target_sources(_native PRIVATE ${sources})
endforeach()

find_package(Threads REQUIRED)
target_link_libraries(_native PRIVATE Threads::Threads)
# Lets `omp simd` reorder a sum. It needs no OpenMP library.
target_compile_options(_native PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-fopenmp-simd>)

install(TARGETS _native LIBRARY DESTINATION ndpvc/graph)
install(FILES ../../../registry.toml DESTINATION ndpvc)
