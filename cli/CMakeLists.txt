add_executable(ochre
  compare.cpp config.cpp main.cpp manual.cpp parse.cpp process.cpp progress.cpp run.cpp samples.cpp session.cpp
  sweep.cpp sweep/grid.cpp sweep/job_log.cpp sweep/local.cpp sweep/runner.cpp sweep/slurm.cpp sweep/slurm_queue.cpp)
target_link_libraries(ochre PRIVATE ochre_replay ochre_report ochre_platform CLI11::CLI11 PkgConfig::SystemC)
# Parsing a command line needs no speed, and CLI11 takes twice as long to compile with it.
set_source_files_properties(parse.cpp PROPERTIES COMPILE_OPTIONS -O0)
if(NOT OCHRE_SANITIZE)
  target_sources(ochre PRIVATE heap.cpp)
endif()

# Changes of the design.
target_sources(ochre PRIVATE plugins.cpp)
target_link_libraries(ochre PRIVATE ${CMAKE_DL_LIBS})

# Advice.
target_sources(ochre PRIVATE advise.cpp advise/search.cpp advise/single_changes.cpp advise/trials.cpp)

# Waveforms.
target_sources(ochre PRIVATE waveform/file.cpp waveform/gtkwave.cpp waveform/options.cpp waveform/vcd.cpp)

# Debugging a driver.
target_sources(ochre PRIVATE dump.cpp empty_draw_report.cpp pixel_report.cpp)

# Regression tests.
target_sources(ochre PRIVATE regress.cpp regress/baseline.cpp regress/judge.cpp regress/junit.cpp regress/suite.cpp)
target_link_libraries(ochre PRIVATE PkgConfig::Toml)
set_source_files_properties(regress.cpp regress/suite.cpp PROPERTIES COMPILE_OPTIONS -O0)

# Live programs.
target_sources(ochre PRIVATE child.cpp exec.cpp run_stream.cpp serve.cpp service.cpp unused_device.cpp)
target_link_libraries(ochre PRIVATE ochre_server)
add_dependencies(ochre ochre_glx ochre_offscreen)
set_source_files_properties(exec.cpp PROPERTIES COMPILE_DEFINITIONS OCHRE_LIBRARY_FOLDER="../lib")

# The RTL and its cross-check.
target_sources(ochre PRIVATE cosim.cpp cosim_output.cpp rtl.cpp)
target_link_libraries(ochre PRIVATE ochre_cosim)
