find_package(benchmark REQUIRED)

add_executable(kernels kernels.cpp)
target_link_libraries(kernels PRIVATE ochre_datapath benchmark::benchmark_main)
