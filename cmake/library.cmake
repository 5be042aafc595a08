# libgatehouse: the layers that depend on libc alone.

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
    src/base/*.c src/proto/*.c src/link/*.c src/client/*.c)

add_library(gatehouse_objects OBJECT ${library_sources})
target_include_directories(gatehouse_objects PUBLIC include src)
target_compile_definitions(gatehouse_objects PRIVATE GATEHOUSE_VERSION="${PROJECT_VERSION}")
set_target_properties(gatehouse_objects PROPERTIES C_VISIBILITY_PRESET hidden)

add_library(gatehouse_static STATIC $<TARGET_OBJECTS:gatehouse_objects>)
add_library(gatehouse_shared SHARED $<TARGET_OBJECTS:gatehouse_objects>)
set_target_properties(gatehouse_static gatehouse_shared PROPERTIES OUTPUT_NAME gatehouse)
set_target_properties(gatehouse_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
