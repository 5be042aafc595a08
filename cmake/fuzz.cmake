# Every fuzz/targets/NAME.c is a libFuzzer program, fuzz_NAME. They link only the layers that parse.

file(GLOB fuzz_support CONFIGURE_DEPENDS fuzz/*.c)
file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz/targets/*.c)

if(NOT GATEHOUSE_SANITIZE MATCHES "fuzzer")
    # Never built: this only tells clang-tidy how they are compiled.
    add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL ${fuzz_support} ${fuzz_targets})
    target_include_directories(fuzz_sources PRIVATE fuzz include src)
    return()
endif()

get_target_property(fuzzed_sources program SOURCES)
list(APPEND fuzzed_sources ${library_sources})
list(FILTER fuzzed_sources INCLUDE REGEX
    "/src/(base|proto|link|util|decode|files|rules/parking|site/drivers/camera/wire)/|/src/rules/(card|currency|week)|/src/api/(fields|language)|/generated/(chinese|tariff)")

add_library(fuzzed STATIC ${fuzzed_sources} ${fuzz_support})
target_include_directories(fuzzed PUBLIC fuzz include src)
target_compile_definitions(fuzzed PRIVATE GATEHOUSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(fuzzed PUBLIC dependencies)

add_custom_target(fuzzers)
foreach(source ${fuzz_targets})
    get_filename_component(name ${source} NAME_WE)
    add_executable(fuzz_${name} ${source})
    target_link_libraries(fuzz_${name} PRIVATE fuzzed)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer -Wl,--as-needed)
    add_dependencies(fuzzers fuzz_${name})
endforeach()
