include(GNUInstallDirs)

install(TARGETS gatehouse gatehouse_shared gatehouse_static)
install(DIRECTORY include/gatehouse TYPE INCLUDE)
