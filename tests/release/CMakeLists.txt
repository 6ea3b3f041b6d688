function(ochre_add_release_test name)
  add_test(NAME Release.${name} COMMAND ${OCHRE_TEST_PYTHON} -B ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(TEST Release.${name} PROPERTY ENVIRONMENT OCHRE=$<TARGET_FILE:ochre>
               PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
endfunction()

ochre_add_release_test(files -m unittest test_files)
# A user's programs are built against an installed ochre, and have no sanitizer's runtime.
if(OCHRE_INSTALL AND NOT OCHRE_SANITIZE)
  ochre_add_release_test(programs -m unittest test_programs)
endif()

ochre_add_release_test(timing_check -m unittest test_timing)
if(NOT OCHRE_SANITIZE)
  ochre_add_release_test(timing timing.py $<TARGET_FILE:ochre>)
  set_property(TEST Release.timing PROPERTY SKIP_RETURN_CODE 77)
endif()
