file(GLOB spec_inputs CONFIGURE_DEPENDS interface/*.toml structure/*.toml generator/*.py)
set(generate Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/generator/generate.py)

foreach(kind interface structure tables)
  set(header ${OCHRE_GENERATED_DIR}/spec/${kind}.hpp)
  add_custom_command(OUTPUT ${header} COMMAND ${generate} ${kind} ${header} DEPENDS ${spec_inputs} VERBATIM)
  list(APPEND spec_headers ${header})
endforeach()

add_library(ochre_spec INTERFACE ${spec_headers})
target_include_directories(ochre_spec INTERFACE ${PROJECT_SOURCE_DIR} ${OCHRE_GENERATED_DIR})

add_custom_target(reference COMMAND ${generate} reference ${PROJECT_SOURCE_DIR}/docs/registers.md VERBATIM)
