# The web console, bundled and embedded. CMake fetches nothing: scripts/console.sh installs the
# npm packages. Without them the program is built with no console, and serves the API alone.

set(console ${PROJECT_SOURCE_DIR}/console)
set(bundle ${PROJECT_BINARY_DIR}/console)
file(GLOB console_tools CONFIGURE_DEPENDS ${console}/node_modules/.package-lock.json)

if(console_tools)
    find_program(NODE node REQUIRED)
    file(GLOB_RECURSE console_sources CONFIGURE_DEPENDS ${console}/src/* ${console}/static/*)
    set(console_files chunk.js chunk.js.gz console.css console.css.gz console.js console.js.gz
        icon.svg index.html later.js later.js.gz stream.js)
    list(TRANSFORM console_files PREPEND ${bundle}/)
    add_custom_command(OUTPUT ${console_files}
        COMMAND ${NODE} ${console}/build.js ${bundle}
        DEPENDS ${console}/build.js ${console_sources} ${console_tools}
        VERBATIM)
endif()
embed_files(program console_files ${bundle} ${console_files})
