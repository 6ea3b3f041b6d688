add_executable(offscreen_test offscreen.c)
target_link_libraries(offscreen_test PRIVATE ochre_offscreen)

pkg_check_modules(SystemGL REQUIRED IMPORTED_TARGET gl)
add_executable(glx_test glx_test.cpp)
target_link_libraries(glx_test PRIVATE GTest::gtest_main PkgConfig::SystemGL PkgConfig::X11)
target_compile_options(glx_test PRIVATE -O0)

foreach(module exec mesa programs server)
  add_test(NAME Live.${module} COMMAND ${OCHRE_TEST_PYTHON} -B -m unittest test_${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(TEST Live.${module} PROPERTY ENVIRONMENT OCHRE=$<TARGET_FILE:ochre> OCHRE_GL_XML=${OCHRE_GL_XML}
               PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/driver/generator)
endforeach()
