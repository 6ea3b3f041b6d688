add_library(ochre_device STATIC client.c)
target_include_directories(ochre_device PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(ochre_device PROPERTIES
  C_STANDARD 11 POSITION_INDEPENDENT_CODE ON ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_library(ochre_server STATIC endless_wait.cpp listener.cpp server.cpp)
target_link_libraries(ochre_server PUBLIC ochre_device ochre_spec PRIVATE fmt::fmt)
