add_executable(replay_tests gl_sizes_test.cpp text_reader_test.cpp)
target_link_libraries(replay_tests PRIVATE ochre_replay GTest::gtest_main)
gtest_discover_tests(replay_tests)
