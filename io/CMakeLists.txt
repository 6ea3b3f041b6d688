add_library(ochre_io STATIC byte_source.cpp nearest.cpp output_file.cpp text_decoder.cpp)
target_include_directories(ochre_io PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(ochre_io PUBLIC fmt::fmt)
