# embed_files(TARGET SYMBOL ROOT FILE...) compiles files into TARGET as
# `const struct embedded_file SYMBOL[]` (see src/util/embedded.h), named relative to ROOT.
function(embed_files target symbol root)
    set(output ${PROJECT_BINARY_DIR}/generated/${symbol}.c)
    set(script ${PROJECT_SOURCE_DIR}/scripts/embed.sh)
    add_custom_command(OUTPUT ${output}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/generated
        COMMAND sh ${script} ${output} ${symbol} ${root} ${ARGN}
        DEPENDS ${script} ${ARGN}
        VERBATIM)
    target_sources(${target} PRIVATE ${output})
endfunction()
