# All that ochre offers to other projects. ochreConfig.cmake gives an installed ochre the same targets.
add_executable(ochre::ochre ALIAS ochre)
add_library(ochre::device ALIAS ochre_device)
add_library(ochre::extension ALIAS ochre_extension)
add_library(ochre::interface ALIAS ochre_spec)
add_library(ochre::model ALIAS ochre_model)
add_library(ochre::offscreen ALIAS ochre_offscreen)
target_compile_features(ochre_spec INTERFACE cxx_std_20)

# The command finds its libraries in ../lib and its samples in ../share, here as when it is installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/ochre)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/traces ${PROJECT_BINARY_DIR}/share/ochre/traces SYMBOLIC)

if(NOT OCHRE_INSTALL)
  return()
endif()

install(TARGETS ochre ochre_device ochre_glx ochre_offscreen ochre_model ochre_datapath ochre_model_common
        RUNTIME DESTINATION bin LIBRARY DESTINATION lib ARCHIVE DESTINATION lib)
install(FILES ${PROJECT_BINARY_DIR}/lib/ochre/egl_vendor.json DESTINATION lib/ochre)
install(FILES server/include/ochre/device.h driver/offscreen/include/ochre/context.h DESTINATION include/ochre)
install(FILES spec/draw.hpp spec/layout.hpp ${OCHRE_GENERATED_DIR}/spec/interface.hpp DESTINATION include/ochre/spec)
install(FILES model/clocked_stage.hpp model/device.hpp model/extension.hpp DESTINATION include/ochre/model)
install(FILES model/common/config.hpp model/common/observer.hpp model/common/options.hpp
        DESTINATION include/ochre/model/common)
install(DIRECTORY configs traces DESTINATION share/ochre)
install(DIRECTORY docs examples DESTINATION share/doc/ochre)
install(FILES README.md LICENSE DESTINATION share/doc/ochre)

set(manuals ${PROJECT_BINARY_DIR}/share/ochre.1 ${PROJECT_BINARY_DIR}/share/ochre.bash)
add_custom_command(OUTPUT ${manuals}
  COMMAND ochre --man-page > ochre.1
  COMMAND ochre --bash-completion > ochre.bash
  WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/share DEPENDS ochre VERBATIM)
add_custom_target(ochre_manuals ALL DEPENDS ${manuals})
install(FILES ${PROJECT_BINARY_DIR}/share/ochre.1 DESTINATION share/man/man1)
install(FILES ${PROJECT_BINARY_DIR}/share/ochre.bash DESTINATION share/bash-completion/completions RENAME ochre)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/ochreConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/ochreConfig.cmake cmake/SystemC.cmake ${PROJECT_BINARY_DIR}/ochreConfigVersion.cmake
        DESTINATION lib/cmake/ochre)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The ochre project")
  set(CPACK_PACKAGE_DESCRIPTION "Replays OpenGL traces and runs unmodified programs on a simulated chip.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl1, libglx0")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, libfmt-dev, libsystemc-dev, pkg-config, verilator")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "apitrace, gtkwave")
  include(CPack)
endif()
