# A user's project, built against an installed ochre.
cmake_minimum_required(VERSION 3.25)
project(programs LANGUAGES C CXX)
find_package(ochre 0.1 REQUIRED COMPONENTS model)

add_executable(device device.c)
target_link_libraries(device PRIVATE ochre::device)

add_executable(context context.c)
target_link_libraries(context PRIVATE ochre::offscreen)

add_executable(platform platform.cpp)
target_link_libraries(platform PRIVATE ochre::model)

add_executable(declarations declarations.cpp)
target_link_libraries(declarations PRIVATE ochre::interface)

add_custom_target(version ALL COMMAND ochre::ochre --version)
