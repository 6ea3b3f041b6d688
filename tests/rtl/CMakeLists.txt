if(NOT OCHRE_RTL_CONFIGS)
  message(WARNING "OCHRE_RTL_CONFIGS is empty, so the RTL is not tested")
  return()
endif()

add_library(rtl_test_objects OBJECT
  bench.cpp block_test.cpp chip_test.cpp fault_test.cpp mismatch_test.cpp stimulus_state.cpp stimulus_work.cpp
  ${PROJECT_SOURCE_DIR}/cli/cosim_output.cpp)
target_link_libraries(rtl_test_objects PUBLIC ochre_cosim ochre_report ochre_test_main GTest::gmock)
target_compile_options(rtl_test_objects PRIVATE $<$<CONFIG:Release>:-O0>)

add_executable(rtl_tests)
target_link_libraries(rtl_tests PRIVATE rtl_test_objects ochre_cosim ochre_rtl)
gtest_discover_tests(rtl_tests TEST_PREFIX rtl. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

add_test(NAME rtl.planted_faults_still_apply
         COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/scripts/rtl-faults --write ${CMAKE_CURRENT_BINARY_DIR}/applied)

# The same tests on other builds of the RTL, for scripts/rtl-coverage and scripts/rtl-faults.
ochre_add_rtl(rtl_coverage CONFIGS default FLAGS --coverage-line OPTIMIZE -O1)
target_compile_definitions(rtl_coverage PRIVATE VM_COVERAGE=1)

set(planted ${CMAKE_CURRENT_BINARY_DIR}/planted)
file(GLOB_RECURSE rtl_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*)
add_custom_command(OUTPUT ${planted}/packages.f
  COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/scripts/rtl-faults --write ${planted}
  DEPENDS ${rtl_sources} faults.toml ${PROJECT_SOURCE_DIR}/scripts/rtl-faults VERBATIM)
ochre_add_rtl(rtl_planted CONFIGS default rtl-small RTL ${planted} DEPENDS ${planted}/packages.f
              FLAGS -Wno-lint -Wno-UNOPTFLAT OPTIMIZE -O1)

foreach(build coverage planted)
  set_target_properties(rtl_${build} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_executable(rtl_tests_${build} EXCLUDE_FROM_ALL)
  target_link_libraries(rtl_tests_${build} PRIVATE rtl_test_objects ochre_cosim rtl_${build})
endforeach()
