add_library(ochre_cost STATIC chip_cost.cpp parts.cpp)
target_link_libraries(ochre_cost PUBLIC ochre_settings)
