add_executable(driver_test client_memory_test.cpp device_test.cpp packets_test.cpp)
target_link_libraries(driver_test PRIVATE ochre_driver GTest::gmock_main)
target_compile_options(driver_test PRIVATE -O0)
gtest_discover_tests(driver_test TEST_PREFIX Driver. DISCOVERY_MODE PRE_TEST)
