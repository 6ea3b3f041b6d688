# Debian's Pillow belongs to Debian's Python, which need not be the first on PATH.
find_program(OCHRE_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB test_files CONFIGURE_DEPENDS test_*.py)
if(NOT "default" IN_LIST OCHRE_RTL_CONFIGS)
  list(FILTER test_files EXCLUDE REGEX "test_(rtl[^/]*|plugins)[.]py$")
endif()
if(OCHRE_SANITIZE)
  # It tests scripts, and loads the driver into programs that have no sanitizer's runtime.
  list(FILTER test_files EXCLUDE REGEX "test_workloads[.]py$")
endif()
foreach(test_file ${test_files})
  cmake_path(GET test_file STEM module)
  string(REPLACE "test_" "Cli." name ${module})
  add_test(NAME ${name} COMMAND ${OCHRE_TEST_PYTHON} -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OCHRE=$<TARGET_FILE:ochre>)
endforeach()

if(OCHRE_SANITIZE)
  set_property(TEST Cli.run APPEND PROPERTY ENVIRONMENT OCHRE_SANITIZE=1)
endif()
if("default" IN_LIST OCHRE_RTL_CONFIGS)
  set_property(TEST Cli.regress APPEND PROPERTY ENVIRONMENT OCHRE_HAS_RTL=1)
endif()
add_test(NAME Regress.suite
         COMMAND ochre regress ${PROJECT_SOURCE_DIR}/tests/regress/suite.toml --out ${PROJECT_BINARY_DIR}/regress)
