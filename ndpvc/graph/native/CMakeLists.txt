cmake_minimum_required(VERSION 3.18)
project(ndpvc LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp bindings/*.cpp)
nanobind_add_module(_native NOMINSIZE ${sources})

install(TARGETS _native LIBRARY DESTINATION ndpvc/graph)
install(FILES ../../../registry.toml DESTINATION ndpvc)
