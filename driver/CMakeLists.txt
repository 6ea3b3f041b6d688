file(GLOB generator_inputs CONFIGURE_DEPENDS generator/*.py)
function(ochre_generate_from_registry path)
  add_custom_command(OUTPUT ${path}
    COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/driver/generator/generate.py ${path}
            --registry ${OCHRE_GL_XML}
    DEPENDS ${generator_inputs} ${OCHRE_GL_XML} VERBATIM)
endfunction()

set(generated ${OCHRE_GENERATED_DIR}/driver/gl.hpp ${OCHRE_GENERATED_DIR}/driver/gl.cpp)
foreach(path IN LISTS generated)
  ochre_generate_from_registry(${path})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS api/*.cpp device/*.cpp pixels/*.cpp state/*.cpp)
add_library(ochre_driver STATIC driver.cpp ${sources} ${generated})
target_link_libraries(ochre_driver PUBLIC ochre_spec PRIVATE fmt::fmt)
set_source_files_properties(api/queries.cpp PROPERTIES COMPILE_DEFINITIONS OCHRE_VERSION="${PROJECT_VERSION}")
set_target_properties(ochre_driver PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
