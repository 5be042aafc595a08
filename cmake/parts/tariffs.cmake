file(GLOB tariff_presets CONFIGURE_DEPENDS src/rules/parking/presets/*.json)
embed_files(program tariff_preset_files ${PROJECT_SOURCE_DIR}/src/rules/parking/presets
    ${tariff_presets})
