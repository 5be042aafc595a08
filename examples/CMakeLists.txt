# Builds the examples against an installed libgatehouse:
#     cmake -S . -B /tmp/examples && cmake --build /tmp/examples
cmake_minimum_required(VERSION 3.16)
project(gatehouse_examples C)

find_package(gatehouse 0.1 REQUIRED)

foreach(example watch_door load_cards run_barrier debit_card)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE gatehouse::gatehouse) # or gatehouse::static
endforeach()
