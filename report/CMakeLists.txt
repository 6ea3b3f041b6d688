add_library(ochre_report STATIC png.cpp recorder.cpp run.cpp stats_file.cpp summary.cpp text.cpp)
target_link_libraries(ochre_report PUBLIC ochre_config PRIVATE PNG::PNG)
set_source_files_properties(run.cpp PROPERTIES COMPILE_DEFINITIONS OCHRE_VERSION="${PROJECT_VERSION}")
