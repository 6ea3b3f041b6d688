if(NOT OCHRE_RTL_CONFIGS)
  message(WARNING "OCHRE_RTL_CONFIGS is empty, so the RTL is not tested")
  return()
endif()

add_executable(rtl_tests
  bench.cpp block_test.cpp chip_test.cpp fault_test.cpp mismatch_test.cpp top_test.cpp stimulus_arrays.cpp stimulus_state.cpp stimulus_work.cpp
  stimulus_raster.cpp
  stimulus_texture.cpp
  stimulus_rop.cpp
  ${PROJECT_SOURCE_DIR}/cli/cosim_output.cpp)
target_link_libraries(rtl_tests PRIVATE ochre_cosim ochre_report ochre_test_main GTest::gmock)
target_compile_options(rtl_tests PRIVATE $<$<CONFIG:Release>:-O0>)
add_dependencies(rtl_tests ochre_rtl)

get_target_property(configs ochre_rtl CONFIGS)
list(JOIN configs "\",\"" configs)
set_source_files_properties(bench.cpp PROPERTIES COMPILE_DEFINITIONS
  "OCHRE_BUILT_CONFIGS=\"${configs}\";OCHRE_TEST_CACHE=\"${PROJECT_BINARY_DIR}/test-cache\"")
gtest_discover_tests(rtl_tests TEST_PREFIX rtl. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

add_test(NAME rtl.planted_faults_still_apply
         COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/scripts/rtl-faults --write ${CMAKE_CURRENT_BINARY_DIR}/applied)
