# The demo imports the example roster wherever the program is installed.
embed_files(program demo_roster ${PROJECT_SOURCE_DIR}/examples
    ${PROJECT_SOURCE_DIR}/examples/roster.csv)
