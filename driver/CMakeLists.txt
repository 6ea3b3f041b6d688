file(GLOB generator_inputs CONFIGURE_DEPENDS generator/*.py)
set(generated ${OCHRE_GENERATED_DIR}/driver/gl.hpp)
add_custom_command(OUTPUT ${generated}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/generator/generate.py ${generated}
          --registry ${OCHRE_GL_XML}
  DEPENDS ${generator_inputs} ${OCHRE_GL_XML} VERBATIM)

add_library(ochre_driver INTERFACE ${generated})
target_link_libraries(ochre_driver INTERFACE ochre_spec)
