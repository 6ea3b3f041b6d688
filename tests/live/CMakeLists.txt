add_executable(offscreen_test offscreen.c)
target_link_libraries(offscreen_test PRIVATE ochre_offscreen)

pkg_check_modules(SystemGL REQUIRED IMPORTED_TARGET egl gl)
add_executable(window_test egl_test.cpp glx_test.cpp index_window_test.cpp)
target_include_directories(window_test PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(window_test PRIVATE GTest::gtest_main PkgConfig::SystemGL PkgConfig::X11)
target_compile_options(window_test PRIVATE -O0)

pkg_check_modules(Glut REQUIRED IMPORTED_TARGET glut)
add_executable(glut_palette glut_palette.c)
target_link_libraries(glut_palette PRIVATE PkgConfig::Glut PkgConfig::SystemGL m)

foreach(module exec mesa programs server windows)
  add_test(NAME Live.${module} COMMAND ${OCHRE_TEST_PYTHON} -B -m unittest test_${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(TEST Live.${module} PROPERTY ENVIRONMENT OCHRE=$<TARGET_FILE:ochre> OCHRE_GL_XML=${OCHRE_GL_XML}
               PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/driver/generator)
endforeach()
