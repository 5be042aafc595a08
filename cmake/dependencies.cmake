# The program's libraries, as the target `dependencies`. Each lowest version is Debian 12's series,
# which is the oldest that is tested.

include(CheckCSourceCompiles)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

pkg_check_modules(DEPS REQUIRED
    sqlite3>=3.40 libmicrohttpd>=0.9.75 gnutls>=3.7 jansson>=2.14 libsodium>=1.0.18 libcurl>=7.88
    libmosquitto>=2.0 libzip>=1.7 expat>=2.5 icu-i18n>=72 icu-uc>=72)
# Their packages may name minizip's folder, where a zip.h of its own would shadow libzip's.
list(FILTER DEPS_INCLUDE_DIRS EXCLUDE REGEX "/minizip$")

# libcsv has no pkg-config file, and libxlsxwriter's does not give its version.
find_library(CSV_LIBRARY csv REQUIRED)
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
function(require_version name header condition)
    string(MAKE_C_IDENTIFIER "HAVE ${name}" found)
    check_c_source_compiles("#include <${header}>
        _Static_assert(${condition}, \"too old\"); int main(void) { return 0; }" ${found})
    if(NOT ${found})
        unset(${found} CACHE) # So that it is looked for again once it has been upgraded.
        message(FATAL_ERROR "Gatehouse needs ${name} or later, with its headers.")
    endif()
endfunction()
require_version("libcsv 3.0" csv.h "CSV_MAJOR >= 3")
require_version("libxlsxwriter 1.1.4" xlsxwriter.h "LXW_VERSION_ID >= 114")

add_library(dependencies INTERFACE)
target_include_directories(dependencies SYSTEM INTERFACE ${DEPS_INCLUDE_DIRS})
target_link_libraries(dependencies INTERFACE ${DEPS_LINK_LIBRARIES} ${CSV_LIBRARY}
    ${XLSXWRITER_LIBRARY} Threads::Threads m)

# ARMv6 has no instruction for a 64-bit atomic, so the compiler calls libatomic.
check_c_source_compiles("_Atomic long long wide; int main(void) { return (int)wide++; }"
    HAVE_WIDE_ATOMICS)
if(NOT HAVE_WIDE_ATOMICS)
    target_link_libraries(dependencies INTERFACE atomic)
endif()
