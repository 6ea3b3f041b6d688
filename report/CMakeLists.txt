file(GLOB pages CONFIGURE_DEPENDS pages/*.js pages/*.css)
ochre_embed(report/pages.inc ${pages})

add_library(ochre_report STATIC
  advice.cpp advice_results.cpp comparison.cpp cost_text.cpp difference.cpp gl_errors.cpp heat_map.cpp levers.cpp
  page.cpp png.cpp profile.cpp run.cpp run_page.cpp run_writer.cpp stats_file.cpp
  stored_run.cpp summary.cpp sweep_results.cpp text.cpp timeline.cpp underruns.cpp)
target_link_libraries(ochre_report PUBLIC ochre_cost PRIVATE PNG::PNG nlohmann_json::nlohmann_json)
set_source_files_properties(run.cpp PROPERTIES COMPILE_DEFINITIONS OCHRE_VERSION="${PROJECT_VERSION}")
