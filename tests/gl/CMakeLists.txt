set(registry_dir ${PROJECT_SOURCE_DIR}/driver/generator)
set(entry_points ${OCHRE_GENERATED_DIR}/tests/noting_entry_points.cpp)
add_custom_command(OUTPUT ${entry_points}
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${registry_dir} ${Python3_EXECUTABLE} -B
          ${CMAKE_CURRENT_SOURCE_DIR}/noting_entry_points.py ${entry_points} ${OCHRE_GL_XML}
  DEPENDS noting_entry_points.py ${registry_dir}/registry.py ${OCHRE_GL_XML} VERBATIM)

add_executable(gl_test fixture.cpp attributes_test.cpp blending_test.cpp buffers_test.cpp combine_test.cpp
               commands_test.cpp compressed_textures_test.cpp conversions_test.cpp coordinates_test.cpp drawing_test.cpp
               eviction_test.cpp large_primitives_test.cpp lines_test.cpp mipmaps_test.cpp occlusion_test.cpp
               palettes_test.cpp pixels_test.cpp points_test.cpp state_test.cpp texture_targets_test.cpp
               textures_test.cpp ${entry_points})
target_link_libraries(gl_test PRIVATE ochre_driver ochre_platform ochre_test_main GTest::gmock)
# Optimizing the tests would cost more time than it saves.
target_compile_options(gl_test PRIVATE -O0)
gtest_discover_tests(gl_test DISCOVERY_MODE PRE_TEST)

add_test(NAME Gl.EntryPoints COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/entry_points_test.py)
set_property(TEST Gl.EntryPoints PROPERTY ENVIRONMENT
  PYTHONPATH=${registry_dir} OCHRE_GL_XML=${OCHRE_GL_XML} OCHRE_GL_TEST=$<TARGET_FILE:gl_test>
  OCHRE_LIBRARY=$<TARGET_FILE:ochre_offscreen>)
