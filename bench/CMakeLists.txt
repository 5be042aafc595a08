# The baselines of `make bench`.
add_executable(bare EXCLUDE_FROM_ALL bare.c)
target_include_directories(bare PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(bare PRIVATE gatehouse_static Threads::Threads)
set_target_properties(bare PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
