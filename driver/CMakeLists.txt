file(GLOB generator_inputs CONFIGURE_DEPENDS generator/*.py)
# A second argument names another script than generate.py.
function(ochre_generate_from_registry path)
  set(scripts ${ARGN} generate.py)
  list(GET scripts 0 script)
  add_custom_command(OUTPUT ${path}
    COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/driver/generator/${script} ${path}
            --registry ${OCHRE_GL_XML}
    DEPENDS ${generator_inputs} ${OCHRE_GL_XML} VERBATIM)
endfunction()

set(generated ${OCHRE_GENERATED_DIR}/driver/gl.hpp ${OCHRE_GENERATED_DIR}/driver/gl.cpp)
foreach(path IN LISTS generated)
  ochre_generate_from_registry(${path})
endforeach()

ochre_generate_from_registry(${OCHRE_GENERATED_DIR}/driver/origins.inc origins.py)
list(APPEND generated ${OCHRE_GENERATED_DIR}/driver/origins.inc)

file(GLOB sources CONFIGURE_DEPENDS api/*.cpp device/*.cpp pixels/*.cpp state/*.cpp)
add_library(ochre_driver STATIC driver.cpp versions.cpp ${sources} ${generated})
target_link_libraries(ochre_driver PUBLIC ochre_spec PRIVATE fmt::fmt)
target_include_directories(ochre_driver SYSTEM PRIVATE ${OCHRE_STB_DIR})
set_source_files_properties(api/queries.cpp PROPERTIES COMPILE_DEFINITIONS OCHRE_VERSION="${PROJECT_VERSION}")
set_target_properties(ochre_driver PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

# The libraries that programs load. They reach the device through a server, which keeps SystemC out of the program.
ochre_generate_from_registry(${OCHRE_GENERATED_DIR}/driver/exports.cpp)
add_library(ochre_live OBJECT live/connection.cpp live/entry_points.cpp live/refusals.cpp
            ${OCHRE_GENERATED_DIR}/driver/exports.cpp)
target_link_libraries(ochre_live PUBLIC ochre_driver ochre_device)
target_compile_options(ochre_live PRIVATE -O1)
set_target_properties(ochre_live PROPERTIES POSITION_INDEPENDENT_CODE ON)

# `folder` has sources and the list of exports. Further arguments are more folders of sources.
function(ochre_add_live_library target name folder)
  set(patterns ${folder} ${ARGN})
  list(TRANSFORM patterns APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/exports.map)
  add_library(${target} SHARED ${sources})
  target_link_libraries(${target} PRIVATE ochre_live)
  # It cannot be unloaded, as it leaves a thread and an exit handler.
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports},-z,nodelete,-Bsymbolic
                      $<$<NOT:$<BOOL:${OCHRE_SANITIZE}>>:LINKER:-z,defs>)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name} SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})
endfunction()

# One library is the vendor of both GLX and EGL, so that a program that uses both has one driver. GLX dictates its name.
ochre_add_live_library(ochre_glx GLX_ochre window glx egl)
target_link_libraries(ochre_glx PRIVATE PkgConfig::X11)
configure_file(egl/vendor.json ${PROJECT_BINARY_DIR}/lib/ochre/egl_vendor.json COPYONLY)

ochre_add_live_library(ochre_offscreen ochre offscreen)
target_include_directories(ochre_offscreen PUBLIC offscreen/include)
