# The examples are held to our warnings and lint here. tests/install links and runs them.
if(GATEHOUSE_TESTS)
    file(GLOB example_sources CONFIGURE_DEPENDS examples/*.c)
    add_library(examples OBJECT ${example_sources})
    target_include_directories(examples PRIVATE include)
endif()
