# Makes PkgConfig::SystemC. It is installed too, for projects that link the model.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET systemc)

# SystemC refuses to link with code built for another C++ standard than its own, unless told which that was.
include(CheckCXXSourceCompiles)
block()
  set(CMAKE_REQUIRED_LIBRARIES PkgConfig::SystemC)
  foreach(standard 202002L 201703L 201402L 201103L)
    set(CMAKE_REQUIRED_DEFINITIONS -DSC_CPLUSPLUS=${standard})
    check_cxx_source_compiles("#include <systemc>\nint sc_main(int, char**) { return 0; }" SYSTEMC_IS_${standard})
    if(SYSTEMC_IS_${standard})
      target_compile_definitions(PkgConfig::SystemC INTERFACE SC_CPLUSPLUS=${standard})
      break()
    endif()
  endforeach()
endblock()
