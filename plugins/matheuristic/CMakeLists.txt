cmake_minimum_required(VERSION 3.18)
project(ndpvc_matheuristic LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# The folder in the wheel that holds the package. The kernel's build sets another.
if(NOT NDPVC_PACKAGES)
  set(NDPVC_PACKAGES .)
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# The kernel's headers: the copy in an sdist, those of the checkout, or those of the installed ndpvc.
# With -E, Python sees past the environment that pip builds in.
if(NOT NDPVC_INCLUDE)
  execute_process(COMMAND ${Python_EXECUTABLE} -E -P -c "import ndpvc; print(ndpvc.get_include())"
    OUTPUT_VARIABLE installed OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_path(NDPVC_INCLUDE ndpvc/module.hpp REQUIRED NO_DEFAULT_PATH PATHS
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/../../ndpvc/graph/include "${installed}")
endif()

nanobind_add_module(_walks NOMINSIZE native/module.cpp native/walker.cpp)
# nanobind's own files compile in a third of the time as one unit.
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
target_include_directories(_walks PRIVATE ${NDPVC_INCLUDE})
target_link_libraries(_walks PRIVATE Threads::Threads)
set_target_properties(_walks PROPERTIES UNITY_BUILD ON)
install(TARGETS _walks LIBRARY DESTINATION ${NDPVC_PACKAGES}/ndpvc_matheuristic)
