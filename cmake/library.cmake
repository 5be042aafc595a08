# libgatehouse: the layers that depend on libc alone.

# Raise it with any change that breaks programs built before: see docs/library.md.
set(GATEHOUSE_SOVERSION 0)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
    src/base/*.c src/proto/*.c src/link/*.c src/client/*.c)

add_library(gatehouse_objects OBJECT ${library_sources})
target_include_directories(gatehouse_objects PUBLIC include src)
target_compile_definitions(gatehouse_objects PRIVATE GATEHOUSE_VERSION="${PROJECT_VERSION}")
set_target_properties(gatehouse_objects PROPERTIES C_VISIBILITY_PRESET hidden)

# For the program, which shares src/base with the library. It is not installed.
add_library(gatehouse_static STATIC $<TARGET_OBJECTS:gatehouse_objects>)

if(GATEHOUSE_SANITIZE)
    return()
endif()

add_library(gatehouse_shared SHARED $<TARGET_OBJECTS:gatehouse_objects>)
target_link_options(gatehouse_shared PRIVATE LINKER:--no-undefined)
set_target_properties(gatehouse_shared PROPERTIES EXPORT_NAME gatehouse
    VERSION ${PROJECT_VERSION} SOVERSION ${GATEHOUSE_SOVERSION})

# An archive ignores visibility. So that our inner names cannot clash with a user's, the installed
# one holds a single object, in which they are local.
set(sealed ${PROJECT_BINARY_DIR}/libgatehouse.o)
add_custom_command(OUTPUT ${sealed}
    COMMAND ${CMAKE_LINKER} -r -o ${sealed} $<TARGET_OBJECTS:gatehouse_objects>
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${sealed}
    DEPENDS gatehouse_objects $<TARGET_OBJECTS:gatehouse_objects>
    COMMAND_EXPAND_LISTS VERBATIM)
add_library(gatehouse_archive STATIC ${sealed})
set_target_properties(gatehouse_archive PROPERTIES EXPORT_NAME static LINKER_LANGUAGE C)

set_target_properties(gatehouse_shared gatehouse_archive PROPERTIES OUTPUT_NAME gatehouse)
