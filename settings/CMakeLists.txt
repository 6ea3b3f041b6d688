# Presets are compiled in, so the command finds them wherever it is installed or copied.
file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.toml)
ochre_embed(settings/presets.inc ${presets})

add_library(ochre_settings STATIC load.cpp rtl.cpp)
target_link_libraries(ochre_settings PUBLIC ochre_model_common ochre_io PRIVATE PkgConfig::Toml)
target_include_directories(ochre_settings PRIVATE ${OCHRE_GENERATED_DIR})
