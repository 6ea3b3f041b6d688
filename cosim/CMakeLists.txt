set(OCHRE_RTL_CONFIGS "default;rtl-small;rtl-large" CACHE STRING
    "Presets or TOML files whose RTL is built ahead, tested and installed; any other is built on first use")

add_library(ochre_cosim STATIC
  blocks.cpp cross_check.cpp display_check.cpp host_port.cpp memory_port.cpp meters.cpp packing.cpp register_port.cpp
  rtl_blocks.cpp scoreboard.cpp)
target_link_libraries(ochre_cosim PUBLIC ochre_model ochre_rtl_compile PRIVATE fmt::fmt)

add_library(ochre_rtl_compile STATIC
  compile/cache.cpp compile/design.cpp compile/jobs.cpp compile/toolchain.cpp)
target_link_libraries(ochre_rtl_compile PUBLIC ochre_settings PRIVATE ${CMAKE_DL_LIBS})

add_executable(ochre_build_rtl EXCLUDE_FROM_ALL compile/main.cpp)
target_link_libraries(ochre_build_rtl PRIVATE ochre_rtl_compile ochre_settings)
set_target_properties(ochre_build_rtl PROPERTIES OUTPUT_NAME build_rtl)

# What a build of the RTL reads lies in share/ochre, here as when it is installed. Here it is the checkout's own files.
set(data ${PROJECT_BINARY_DIR}/share/ochre)
file(MAKE_DIRECTORY ${data}/spec)
foreach(folder rtl cosim)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${data}/${folder} SYMBOLIC)
endforeach()
set(harness_files harness.sv splice.svh meters.svh harness.hpp verilated_harness.cpp)

file(GLOB spec_inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/spec/*/*.toml ${PROJECT_SOURCE_DIR}/spec/generator/*.py)
set(package ${OCHRE_GENERATED_DIR}/spec/hw.sv)
add_custom_command(OUTPUT ${package}
  COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/spec/generator/generate.py package ${package}
  DEPENDS ${spec_inputs} VERBATIM)
file(CREATE_LINK ${package} ${data}/spec/hw.sv SYMBOLIC)
add_custom_target(rtl_package DEPENDS ${package})
add_dependencies(ochre_rtl_compile rtl_package)

if(OCHRE_RTL_CONFIGS)
  find_program(OCHRE_VERILATOR verilator REQUIRED)
endif()
file(GLOB_RECURSE rtl_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/* meters/*)
list(JOIN CMAKE_CXX_COMPILER_LAUNCHER " " launcher)
set(configs "")
set(stamps "")
foreach(config ${OCHRE_RTL_CONFIGS})
  set(file ${PROJECT_SOURCE_DIR}/configs/${config}.toml)
  if(NOT EXISTS ${file})
    cmake_path(ABSOLUTE_PATH config BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE file)
    set(config ${file})
  endif()
  cmake_path(GET config STEM name)
  set(folder ${PROJECT_BINARY_DIR}/lib/ochre/rtl/${name})
  # A library is named by the hash of its design, and is left alone while that stays the same.
  add_custom_command(OUTPUT ${name}.stamp
    COMMAND ${CMAKE_COMMAND} -E env OCHRE_VERILATOR=${OCHRE_VERILATOR} "CXX=${launcher} ${CMAKE_CXX_COMPILER}"
            $<TARGET_FILE:ochre_build_rtl> ${config} ${folder}
    COMMAND ${CMAKE_COMMAND} -E touch ${name}.stamp
    DEPENDS ochre_build_rtl ${rtl_files} ${harness_files} ${package} ${file}
    COMMENT "Building the RTL of ${name}" VERBATIM)
  list(APPEND configs ${config})
  list(APPEND stamps ${name}.stamp)
  if(OCHRE_INSTALL)
    install(DIRECTORY ${folder} DESTINATION lib/ochre/rtl)
  endif()
endforeach()
add_custom_target(ochre_rtl ALL DEPENDS ${stamps})
set_target_properties(ochre_rtl PROPERTIES CONFIGS "${configs}")

if(OCHRE_INSTALL)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/rtl DESTINATION share/ochre)
  install(FILES ${harness_files} DESTINATION share/ochre/cosim)
  install(DIRECTORY meters DESTINATION share/ochre/cosim)
  install(FILES ${package} DESTINATION share/ochre/spec)
endif()
