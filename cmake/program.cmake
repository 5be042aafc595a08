# The program. All but its main() is one static library, which the unit tests link too.

include(cmake/dependencies.cmake)

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS src/util/*.c src/sim/*.c src/rules/*.c
    src/decode/*.c src/files/*.c src/store/*.c src/site/*.c src/api/*.c src/cli/*.c)
list(FILTER program_sources EXCLUDE REGEX "src/cli/main\\.c$")

add_library(program STATIC ${program_sources})
target_include_directories(program PUBLIC include src)
target_link_libraries(program PUBLIC gatehouse_static dependencies)

include(cmake/embed.cmake)
file(GLOB migrations CONFIGURE_DEPENDS src/store/migrations/*.sql)
embed_files(program store_migrations ${PROJECT_SOURCE_DIR}/src/store/migrations ${migrations})
file(GLOB tariff_presets CONFIGURE_DEPENDS src/rules/parking/presets/*.json)
embed_files(program tariff_preset_files ${PROJECT_SOURCE_DIR}/src/rules/parking/presets
    ${tariff_presets})
embed_files(program demo_roster ${PROJECT_SOURCE_DIR}/examples
    ${PROJECT_SOURCE_DIR}/examples/roster.csv)
embed_catalogue(program chinese_catalogue ${PROJECT_SOURCE_DIR}/po/zh_CN.po)
embed_catalogue(program chinese_glossary ${PROJECT_SOURCE_DIR}/po/zh_CN.frames.po)
include(cmake/console.cmake)

add_executable(gatehouse src/cli/main.c)
target_link_libraries(gatehouse PRIVATE program)
