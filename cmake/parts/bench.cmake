# The baselines of `make bench`.
add_executable(bare EXCLUDE_FROM_ALL bench/bare.c)
target_include_directories(bare PRIVATE include)
target_link_libraries(bare PRIVATE gatehouse_static Threads::Threads)
