# Most of a file's compile time goes to the headers that it shares with its neighbors, so each folder is compiled as one
# file. The blocks' arithmetic and timing are left alone: that is what people edit, and where the optimizer has most to
# do. The sanitized build takes each file by itself, and so finds a missing #include.
function(ochre_compile_by_folder target folders)
  get_target_property(sources ${target} SOURCES)
  get_target_property(base ${target} SOURCE_DIR)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${base})
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE relative)
    cmake_path(GET relative PARENT_PATH folder)
    if(folder MATCHES "^(${folders})(/|$)")
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endfunction()

if(OCHRE_UNITY_BUILD)
  foreach(target ochre ochre_cosim ochre_datapath ochre_driver ochre_glx ochre_io ochre_model ochre_replay ochre_report
                 ochre_rtl_compile)
    ochre_compile_by_folder(${target} "cli|cosim|driver|io|replay|report|model/(check|chip|extension|stats|tokens)")
  endforeach()
endif()
