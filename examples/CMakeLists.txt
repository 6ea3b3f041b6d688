# A project of its own, which ochre's tests also include. Copy it to start yours.
cmake_minimum_required(VERSION 3.25)
project(ochre_examples LANGUAGES CXX)

set(OCHRE_GIT_URL "" CACHE STRING "Build ochre from this repository, instead of finding an installed one")
set(OCHRE_GIT_TAG main CACHE STRING "The branch, tag or commit to build")

if(TARGET ochre::model)
  # Inside ochre's own build.
elseif(OCHRE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(ochre GIT_REPOSITORY ${OCHRE_GIT_URL} GIT_TAG ${OCHRE_GIT_TAG})
  FetchContent_MakeAvailable(ochre)
else()
  find_package(ochre 0.1 REQUIRED COMPONENTS model)
endif()

add_executable(bare_driver bare_driver.cpp)
target_link_libraries(bare_driver PRIVATE ochre::device ochre::interface)

add_executable(platform platform.cpp)
target_link_libraries(platform PRIVATE ochre::model)

foreach(plugin lru_texture_cache narrow_color_conv speck_filter)
  add_library(${plugin} MODULE ${plugin}.cpp)
  target_link_libraries(${plugin} PRIVATE ochre::extension)
  set_target_properties(${plugin} PROPERTIES PREFIX "")
endforeach()
