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
target_include_directories(ochre_driver SYSTEM PRIVATE ${OCHRE_STB_DIR})
set_source_files_properties(api/queries.cpp PROPERTIES COMPILE_DEFINITIONS OCHRE_VERSION="${PROJECT_VERSION}")
set_target_properties(ochre_driver PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

# The libraries that programs load. They reach the device through a server, which keeps SystemC out of the program.
ochre_generate_from_registry(${OCHRE_GENERATED_DIR}/driver/exports.cpp)
add_library(ochre_live OBJECT live/connection.cpp live/entry_points.cpp ${OCHRE_GENERATED_DIR}/driver/exports.cpp)
target_link_libraries(ochre_live PUBLIC ochre_driver ochre_device)
target_compile_options(ochre_live PRIVATE -O1)
set_target_properties(ochre_live PROPERTIES POSITION_INDEPENDENT_CODE ON)

function(ochre_add_live_library target name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/exports.map)
  add_library(${target} SHARED ${sources})
  target_link_libraries(${target} PRIVATE ochre_live)
  # It cannot be unloaded, as it leaves a thread and an exit handler.
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports},-z,nodelete,-Bsymbolic
                      $<$<NOT:$<BOOL:${OCHRE_SANITIZE}>>:LINKER:-z,defs>)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name} SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})
endfunction()

ochre_add_live_library(ochre_glx GLX_ochre glx)
target_link_libraries(ochre_glx PRIVATE PkgConfig::X11)

ochre_add_live_library(ochre_offscreen ochre offscreen)
target_include_directories(ochre_offscreen PUBLIC offscreen/include)
