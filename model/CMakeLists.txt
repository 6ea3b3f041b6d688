add_library(ochre_model_common STATIC common/settings.cpp common/stats.cpp)
target_link_libraries(ochre_model_common PUBLIC ochre_spec PRIVATE fmt::fmt)

# The blocks' arithmetic, which knows nothing of time or of SystemC.
add_library(ochre_datapath STATIC
  arithmetic/fixed_point.cpp
  check/command_checker.cpp
  check/draw_checker.cpp
  check/empty_draws.cpp
  check/fault_report.cpp
  check/memory_checker.cpp
  check/state_registers.cpp
  check/state_rules.cpp
  check/stream_checker.cpp
  check/value_rules.cpp
  cmdproc/decoder.cpp
  cmdproc/fetch.cpp
  cmdproc/vertex_fetcher.cpp
  color_conv/converter.cpp
  display/scan_out.cpp
  geometry/aliased_line.cpp
  geometry/assembler.cpp
  geometry/clipper.cpp
  geometry/feedback.cpp
  geometry/geometry_unit.cpp
  geometry/image_placer.cpp
  geometry/raster_formats.cpp
  geometry/shaper.cpp
  geometry/vertex_shading.cpp
  palette_ram/lookup.cpp
  pipeline/back_thread.cpp
  pipeline/datapath.cpp
  pipeline/detail_tap.cpp
  pipeline/quad_pipe.cpp
  rasterizer/interpolate.cpp
  rasterizer/interpolate_wide.cpp
  rasterizer/raster_unit.cpp
  rasterizer/setup.cpp
  rop/cache_plan.cpp
  rop/early_depth.cpp
  rop/fast_clear.cpp
  rop/pass.cpp
  rop/pixel_watch.cpp
  rop/rop_unit.cpp
  rop/usual_draw.cpp
  stats/meter.cpp
  stats/observer_feed.cpp
  texture/group_sampler.cpp
  texture/sampler.cpp
  texture/texture_unit.cpp
  tokens/records.cpp
  tokens/taps.cpp)
target_link_libraries(ochre_datapath PUBLIC ochre_model_common PRIVATE fmt::fmt -pthread)
target_include_directories(ochre_datapath SYSTEM PRIVATE ${Highway_INCLUDE_DIRS})
# Highway's assertions, which are on without optimization, would need its library.
target_compile_definitions(ochre_datapath PRIVATE $<$<NOT:$<CONFIG:Release>>:HWY_IS_DEBUG_BUILD=0>)
target_compile_options(ochre_datapath PRIVATE $<$<CONFIG:Release>:-O3> -fno-trapping-math)

add_library(ochre_model STATIC
  chip/chip.cpp
  chip/core.cpp
  chip/host_registers.cpp
  cmdproc/timed_cmdproc.cpp
  cmdproc/timed_gather.cpp
  display/timed_display.cpp
  extension/backplane.cpp
  extension/backplane_running.cpp
  extension/instruments.cpp
  extension/lane.cpp
  extension/stock_arithmetic.cpp
  memory/dram.cpp
  memory/timed_memory.cpp
  palette_ram/timed_palette_ram.cpp
  pipeline/timed_pipeline.cpp
  pipeline/timed_quad_pipe.cpp
  rasterizer/timed_rasterizer.cpp
  rop/surface_pipe.cpp
  stats/time_budget.cpp
  texture/timed_texture.cpp
  timing/link.cpp
  timing/scheduler.cpp
  timing/waveform.cpp
  tlm/device.cpp
  tlm/tlm_host.cpp)
target_link_libraries(ochre_model PUBLIC ochre_datapath PkgConfig::SystemC PRIVATE fmt::fmt)

# What a plugin is compiled with.
add_library(ochre_extension INTERFACE)
target_link_libraries(ochre_extension INTERFACE ochre_spec PkgConfig::SystemC)
