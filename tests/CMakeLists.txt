# Every unit/**/test_*.c is a cmocka program, and every program/test_*.py a unittest module that
# drives the built program. Tests under unit/threaded/, and modules that set THREADED = True, run
# under ThreadSanitizer too.

pkg_check_modules(TEST_DEPS REQUIRED IMPORTED_TARGET cmocka libfreefare)
# The interpreter itself: a version manager's wrapper on PATH can take half a second to start.
execute_process(COMMAND python3 -c "import sys; print(sys.executable)" OUTPUT_VARIABLE PYTHON
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC program PkgConfig::TEST_DEPS)

set(threaded_only OFF)
if(GATEHOUSE_SANITIZE STREQUAL "thread")
    set(threaded_only ON)
endif()

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/test_*.c)
foreach(source ${unit_tests})
    get_filename_component(name ${source} NAME_WE)
    if(NOT threaded_only OR source MATCHES "^unit/threaded/")
        add_executable(${name} ${source})
        target_link_libraries(${name} PRIVATE test_support)
        add_test(NAME unit/${name} COMMAND ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
        set_tests_properties(unit/${name} PROPERTIES TIMEOUT 300)
    endif()
endforeach()

file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
foreach(source ${program_tests})
    get_filename_component(name ${source} NAME_WE)
    file(STRINGS ${source} threaded REGEX "^THREADED = True")
    if(NOT threaded_only OR threaded)
        add_test(NAME program/${name} COMMAND ${PYTHON} -B -m unittest ${name}
            WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
        set_tests_properties(program/${name} PROPERTIES TIMEOUT 600
            ENVIRONMENT GATEHOUSE=$<TARGET_FILE:gatehouse>)
        if(name MATCHES "traffic|records|wallet_cuts|devices|soak|sync|door_families|wg64|lanehub_driver|variants")
            set_tests_properties(program/${name} PROPERTIES COST 2) # The longest start first.
        endif()
    endif()
endforeach()

# Every console/tests/*.test.js drives Chromium, or reads the console's source.
file(GLOB console_tests CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/console/tests/*.test.js)
if(console_tools AND NOT threaded_only)
    foreach(source ${console_tests})
        get_filename_component(name ${source} NAME_WE)
        add_test(NAME console/${name} COMMAND ${NODE} ${source})
        set_tests_properties(console/${name} PROPERTIES TIMEOUT 600 PROCESSORS 2 COST 1
            ENVIRONMENT GATEHOUSE=$<TARGET_FILE:gatehouse>)
        if(name MATCHES "demo|parking|people|tabs|doors|settings")
            set_tests_properties(console/${name} PROPERTIES COST 2)
        endif()
    endforeach()
endif()

# The examples are held to our warnings and lint here. tests/install links and runs them.
file(GLOB example_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
add_library(examples OBJECT ${example_sources})
target_include_directories(examples PRIVATE ${PROJECT_SOURCE_DIR}/include)
