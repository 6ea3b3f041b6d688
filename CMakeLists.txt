cmake_minimum_required(VERSION 3.25)
project(ochre VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Cycle-approximate simulator of a fixed-function graphics accelerator")

option(OCHRE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(OCHRE_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(OCHRE_GENERATED_DIR ${PROJECT_BINARY_DIR}/generated)

add_subdirectory(spec)
add_subdirectory(server)
add_subdirectory(driver)
add_subdirectory(model)
add_subdirectory(sim)
add_subdirectory(cosim)
add_subdirectory(io)
add_subdirectory(replay)
add_subdirectory(config)
add_subdirectory(report)
add_subdirectory(cli)

if(OCHRE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
