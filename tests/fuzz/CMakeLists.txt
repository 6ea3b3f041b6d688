# Every build compiles the fuzzers, which keeps them in step with what they test; only a sanitized one links them.
add_library(ochre_fuzz STATIC fuzz.cpp)
target_link_libraries(ochre_fuzz PUBLIC ochre_test_rig ochre_server)
target_compile_options(ochre_fuzz PUBLIC $<$<CONFIG:Release>:-O0>)

foreach(name apitrace text cmdproc server)
  if(OCHRE_SANITIZE)
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    # libsystemc refers to an sc_main, which nothing calls here.
    target_link_options(fuzz_${name} PRIVATE LINKER:--defsym=sc_main=main)
    add_test(NAME Fuzz.${name}
             COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py ${name} $<TARGET_FILE:fuzz_${name}>
                     --registry ${OCHRE_GL_XML} --runs 1000)
  else()
    add_library(fuzz_${name} OBJECT ${name}.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE ochre_fuzz)
endforeach()
target_link_libraries(fuzz_apitrace PRIVATE PkgConfig::Compression)
