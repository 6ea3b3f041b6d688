add_library(ochre_test_rig STATIC rig.cpp)
target_link_libraries(ochre_test_rig PUBLIC ochre_model ochre_replay)
target_compile_definitions(ochre_test_rig PRIVATE OCHRE_TRACES="${PROJECT_SOURCE_DIR}/traces")

target_compile_options(ochre_test_rig PRIVATE $<$<CONFIG:Release>:-O0>)

add_executable(model_tests
  arithmetic_test.cpp check_test.cpp chip_test.cpp extension_test.cpp fast_paths_test.cpp rasterizer_test.cpp
  occlusion_test.cpp platform_test.cpp texture_rates_test.cpp texture_test.cpp throughput_test.cpp timing_test.cpp
  quad_pipes_test.cpp rop_test.cpp vertex_fetch_test.cpp waveform_test.cpp)
target_link_libraries(model_tests PRIVATE ochre_test_rig ochre_test_main GTest::gmock)
target_compile_options(model_tests PRIVATE $<$<CONFIG:Release>:-O0>)
gtest_discover_tests(model_tests TEST_PREFIX model. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

add_executable(random_streams_test random_streams_test.cpp)
target_link_libraries(random_streams_test PRIVATE ochre_test_rig ochre_test_main)
target_compile_options(random_streams_test PRIVATE $<$<CONFIG:Release>:-O0>)
gtest_discover_tests(random_streams_test TEST_PREFIX model. DISCOVERY_MODE PRE_TEST)

add_test(NAME model.voodoo1_predicts_its_published_figures
         COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/bench/voodoo1.py $<TARGET_FILE:ochre>)
add_test(NAME spec.reference_is_current
         COMMAND sh -c "\"$0\" -B spec/generator/generate.py reference /dev/stdout | diff - docs/registers.md"
                 ${Python3_EXECUTABLE}
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
