# The program reads the catalogue itself, so that building it needs no gettext.
embed_files(program chinese_catalogue ${PROJECT_SOURCE_DIR}/po ${PROJECT_SOURCE_DIR}/po/zh_CN.po)
