add_library(ochre_sim STATIC simulation.cpp)
target_link_libraries(ochre_sim PUBLIC ochre_model_common PRIVATE ochre_model fmt::fmt)
target_compile_definitions(ochre_sim PRIVATE $<$<BOOL:${OCHRE_SANITIZE}>:OCHRE_SANITIZE>)
