set(OCHRE_RTL_CONFIGS "default;rtl-small;rtl-large" CACHE STRING
    "Presets or TOML files to build the RTL for; with none, Verilator is not needed")

add_library(ochre_cosim STATIC
  built.cpp cross_check.cpp display_check.cpp memory_port.cpp records.cpp rtl_blocks.cpp scoreboard.cpp taps.cpp)
target_link_libraries(ochre_cosim PUBLIC ochre_model PRIVATE fmt::fmt)

if(OCHRE_RTL_CONFIGS)
  find_program(OCHRE_VERILATOR verilator REQUIRED)
  execute_process(COMMAND ${OCHRE_VERILATOR} --getenv VERILATOR_ROOT OUTPUT_VARIABLE verilator_root
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(OCHRE_VERILATOR_INCLUDE ${verilator_root}/include CACHE INTERNAL "")
endif()

file(GLOB spec_inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/spec/interface/*.toml ${PROJECT_SOURCE_DIR}/spec/generator/*.py)
set(OCHRE_RTL_PACKAGE ${OCHRE_GENERATED_DIR}/spec/hw.sv CACHE INTERNAL "")
# Most changes to the description leave the package as it was, and should not have the RTL built again.
add_custom_command(OUTPUT ${OCHRE_RTL_PACKAGE}.new BYPRODUCTS ${OCHRE_RTL_PACKAGE}
  COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/spec/generator/generate.py package ${OCHRE_RTL_PACKAGE}.new
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${OCHRE_RTL_PACKAGE}.new ${OCHRE_RTL_PACKAGE}
  DEPENDS ${spec_inputs} VERBATIM)
add_custom_target(rtl_package DEPENDS ${OCHRE_RTL_PACKAGE}.new)

# ochre_add_rtl(TARGET CONFIGS config... [RTL folder DEPENDS file] [FLAGS verilator-flag...] [OPTIMIZE compiler-flag])
# makes a library that defines built_harnesses().
function(ochre_add_rtl target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "RTL;OPTIMIZE" "CONFIGS;FLAGS;DEPENDS")
  if(NOT arg_RTL)
    set(arg_RTL ${PROJECT_SOURCE_DIR}/rtl)
  endif()
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*)
  list(TRANSFORM arg_FLAGS PREPEND --flag=)
  add_library(${target} STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${target}/built_harnesses.cpp)
  add_dependencies(${target} rtl_package)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  set(declarations "")
  set(calls "")
  foreach(config ${arg_CONFIGS})
    set(file ${PROJECT_SOURCE_DIR}/configs/${config}.toml)
    if(NOT EXISTS ${file})
      cmake_path(ABSOLUTE_PATH config BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE file)
    endif()
    cmake_path(GET config STEM name)
    string(MAKE_C_IDENTIFIER "V${name}" name)
    set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}/${name})
    add_custom_command(OUTPUT ${folder}/cycle.cpp ${folder}/once.cpp
      COMMAND Python3::Interpreter -B ${here}/verilate.py ${config} --output ${folder} --package ${OCHRE_RTL_PACKAGE}
              --rtl ${arg_RTL} --verilator ${OCHRE_VERILATOR} ${arg_FLAGS}
      DEPENDS ${arg_DEPENDS} ${inputs} ${file} ${here}/harness.sv ${here}/verilate.py ${OCHRE_RTL_PACKAGE}
      COMMENT "Verilating ${config}" VERBATIM)
    target_sources(${target} PRIVATE ${folder}/cycle.cpp ${folder}/once.cpp)
    set_source_files_properties(${folder}/cycle.cpp PROPERTIES COMPILE_OPTIONS "-w;${arg_OPTIMIZE}")
    set_source_files_properties(${folder}/once.cpp PROPERTIES COMPILE_OPTIONS "-w;-O0")
    string(APPEND declarations "ochre::cosim::BuiltHarness built_${name}();\n")
    string(APPEND calls "built_${name}(), ")
  endforeach()
  if(arg_CONFIGS)
    target_sources(${target} PRIVATE ${here}/verilator_runtime.cpp)
    set_source_files_properties(${here}/verilator_runtime.cpp PROPERTIES COMPILE_OPTIONS -O1)
    target_include_directories(${target} SYSTEM PRIVATE ${OCHRE_VERILATOR_INCLUDE} ${OCHRE_VERILATOR_INCLUDE}/vltstd)
    target_compile_definitions(${target} PRIVATE VL_TIME_CONTEXT)
  endif()
  file(CONFIGURE OUTPUT ${target}/built_harnesses.cpp @ONLY CONTENT [[
#include <vector>

#include "cosim/harness.hpp"
@declarations@
std::span<const ochre::cosim::BuiltHarness> ochre::cosim::built_harnesses() {
    static const std::vector<BuiltHarness> all{@calls@};
    return all;
}
]])
endfunction()

ochre_add_rtl(ochre_rtl CONFIGS ${OCHRE_RTL_CONFIGS} OPTIMIZE -O1)
