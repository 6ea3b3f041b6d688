add_library(ochre_platform STATIC simulation.cpp)
target_link_libraries(ochre_platform PUBLIC ochre_model_common PRIVATE ochre_model fmt::fmt)
target_compile_definitions(ochre_platform PRIVATE $<$<BOOL:${OCHRE_SANITIZE}>:OCHRE_SANITIZE>)
