find_package(GTest REQUIRED)
include(GoogleTest)

add_library(ochre_test_main STATIC support/main.cpp)
target_link_libraries(ochre_test_main PUBLIC GTest::gtest PkgConfig::SystemC)
add_subdirectory(replay)
add_subdirectory(cli)
add_subdirectory(model)
