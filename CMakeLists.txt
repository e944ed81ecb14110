# The kernel's extension, and those of the plugins that its wheel carries.
cmake_minimum_required(VERSION 3.18)
project(ndpvc LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(NDPVC_INCLUDE ${CMAKE_CURRENT_SOURCE_DIR}/ndpvc/graph/include)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# It is compiled as one unit, in half the time. So its files share their local names.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ndpvc/graph/native/*.cpp)
nanobind_add_module(_native NOMINSIZE ${sources})
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(_native PRIVATE ${NDPVC_INCLUDE})
install(TARGETS _native LIBRARY DESTINATION ndpvc/graph)
install(FILES registry.toml DESTINATION ndpvc)

set(NDPVC_PACKAGES ndpvc/bundled)
add_subdirectory(plugins/tree)
add_subdirectory(plugins/rooted)
add_subdirectory(plugins/matheuristic)
