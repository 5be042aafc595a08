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

# embed_catalogue(TARGET SYMBOL FILE) does the same with what gettext compiles from a PO file.
find_program(MSGFMT msgfmt REQUIRED)
function(embed_catalogue target symbol file)
    set(compiled ${PROJECT_BINARY_DIR}/${symbol}.mo)
    add_custom_command(OUTPUT ${compiled}
        COMMAND ${MSGFMT} --endianness=little --no-hash --output-file=${compiled} ${file}
        DEPENDS ${file}
        VERBATIM)
    embed_files(${target} ${symbol} ${PROJECT_BINARY_DIR} ${compiled})
endfunction()
