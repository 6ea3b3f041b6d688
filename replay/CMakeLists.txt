set(registry_dir ${PROJECT_SOURCE_DIR}/driver/generator)
foreach(name dispatch.cpp names.cpp)
  set(source ${OCHRE_GENERATED_DIR}/replay/${name})
  add_custom_command(OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${registry_dir} ${Python3_EXECUTABLE} -B
            ${CMAKE_CURRENT_SOURCE_DIR}/generator/dispatch.py ${source} --registry ${OCHRE_GL_XML}
    DEPENDS generator/dispatch.py ${registry_dir}/registry.py ${OCHRE_GL_XML} VERBATIM)
  list(APPEND generated_sources ${source})
endforeach()

add_library(ochre_replay STATIC
  apitrace/decompress.cpp apitrace/reader.cpp
  stream/capture.cpp stream/disassembler.cpp stream/player.cpp
  text/c_hints.cpp text/lexer.cpp text/operators.cpp text/parser.cpp text/reader.cpp text/writer.cpp
  arguments.cpp buffers.cpp call_log.cpp format_calls.cpp functions.cpp gl_sizes.cpp glu_functions.cpp
  later_features.cpp pixel_format.cpp player.cpp trace.cpp window_calls.cpp window_system.cpp
  ${generated_sources})
target_link_libraries(ochre_replay PUBLIC ochre_driver ochre_io PRIVATE PkgConfig::Compression)
