# Each registry is a NULL-ended array of every `const struct TYPE NAME = {` in some layers' sources.
function(registry layers type symbol)
    list(TRANSFORM layers REPLACE ".+" "src/\\0/*.c" OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    set(output ${PROJECT_BINARY_DIR}/generated/${symbol}.c)
    add_custom_command(OUTPUT ${output}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/generated
        COMMAND sh ${PROJECT_SOURCE_DIR}/scripts/registry.sh ${output} ${type} ${symbol} ${sources}
        DEPENDS ${sources}
        VERBATIM)
    target_sources(program PRIVATE ${output})
endfunction()

registry(sim sim_family sim_families)
registry(site driver site_drivers)
registry(site duty site_duties)
registry("site;api" service site_services)
registry(api route_group api_route_groups)
registry(cli command_group cli_command_groups)
registry(decode decoder decoders)
registry(cli demo_scene demo_scenes)
