set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Without contraction, float results are the same on every instruction set.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wno-missing-field-initializers)
# Only inline functions pass vectors that are wider than the baseline's registers.
add_compile_options(-Wno-psabi)
if(OCHRE_WERROR)
  add_compile_options(-Werror)
endif()

if(OCHRE_SANITIZE)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  # Tracing comparisons slows every input; the fuzzers' dictionaries have the values that matter.
  add_compile_options(-O2 -gline-tables-only -fno-omit-frame-pointer -fsanitize=address,undefined,fuzzer-no-link
                      -fno-sanitize-recover=all -fno-sanitize-coverage=trace-cmp)
  add_link_options(-fsanitize=address,undefined)
endif()
