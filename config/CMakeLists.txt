# Presets are compiled in, so the command finds them wherever it is installed or copied.
file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${presets})
set(preset_rows "")
foreach(preset ${presets})
  cmake_path(GET preset STEM name)
  file(READ ${preset} text)
  string(APPEND preset_rows "Preset{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${OCHRE_GENERATED_DIR}/config/presets.inc CONTENT "@preset_rows@" @ONLY)

add_library(ochre_config STATIC load.cpp)
target_link_libraries(ochre_config PUBLIC ochre_model_common ochre_io PRIVATE PkgConfig::Toml)
target_include_directories(ochre_config PRIVATE ${OCHRE_GENERATED_DIR})
