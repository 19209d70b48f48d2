# Defines llhc::llhc, for FetchContent and add_subdirectory: an archive, or with BUILD_SHARED_LIBS a shared library.
# Cargo does the compiling, and all of its output goes to the build tree.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml VERSION REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" VERSION "${VERSION}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
project(llhc VERSION "${VERSION}" LANGUAGES C)

option(LLHC_INSTALL "Install llhc along with this project" ${PROJECT_IS_TOP_LEVEL})
set(LLHC_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's target triple, if it is not the host's")
find_program(LLHC_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT LLHC_CARGO)
  message(FATAL_ERROR "llhc is written in Rust: put cargo on PATH, or set LLHC_CARGO")
endif()
if(CMAKE_CROSSCOMPILING AND NOT LLHC_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile llhc, set LLHC_RUST_TARGET to Rust's name for the target")
endif()

set(cargo_out "${PROJECT_BINARY_DIR}/cargo")
set(cargo_args --locked -p llhc-capi --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --target-dir "${cargo_out}")
if(LLHC_RUST_TARGET)
  list(APPEND cargo_args --target "${LLHC_RUST_TARGET}")
  string(APPEND cargo_out "/${LLHC_RUST_TARGET}")
endif()
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/* capi/*)
list(APPEND sources build.rs Cargo.toml Cargo.lock)
set(system_libraries "")

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(object "${PROJECT_BINARY_DIR}/llhc.o")
  add_custom_command(OUTPUT "${object}"
    COMMAND "${LLHC_CARGO}" rustc ${cargo_args} --features lean --profile lean --crate-type staticlib
    COMMAND "${CMAKE_COMMAND}" -E env "LD=${CMAKE_LINKER}" "OBJCOPY=${CMAKE_OBJCOPY}" "READELF=${CMAKE_READELF}"
      sh "${PROJECT_SOURCE_DIR}/packaging/prelink.sh" "${cargo_out}/lean/libllhc.a" "${object}"
    DEPENDS ${sources} packaging/prelink.sh
    VERBATIM)
  add_library(llhc "${object}")
  set_target_properties(llhc PROPERTIES LINKER_LANGUAGE C VERSION "${VERSION}" SOVERSION 0)
  target_link_options(llhc PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/packaging/llhc.map,-z,relro,-z,now")
else()
  # Cargo's own archive, with the Rust standard library inside.
  if(MSVC)
    set(archive llhc.lib)
  else()
    set(archive libllhc.a)
  endif()
  add_custom_target(llhc-cargo ALL
    COMMAND "${LLHC_CARGO}" rustc ${cargo_args} --release --crate-type staticlib
    BYPRODUCTS "${cargo_out}/release/${archive}"
    VERBATIM)
  add_library(llhc INTERFACE)
  add_dependencies(llhc llhc-cargo)
  target_link_libraries(llhc INTERFACE "$<BUILD_INTERFACE:${cargo_out}/release/${archive}>")
  if(WIN32)
    set(system_libraries ntdll userenv ws2_32 dbghelp)
  endif()
  target_link_libraries(llhc INTERFACE ${system_libraries})
endif()

add_library(llhc::llhc ALIAS llhc)
target_include_directories(llhc INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")

if(LLHC_INSTALL)
  include(GNUInstallDirs)
  set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/llhc")
  install(TARGETS llhc EXPORT llhc INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  if(TARGET llhc-cargo)
    install(FILES "${cargo_out}/release/${archive}" TYPE LIB)
    target_link_libraries(llhc INTERFACE
      "$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/${archive};${system_libraries}>")
  endif()
  install(DIRECTORY include/ TYPE INCLUDE)
  install(EXPORT llhc NAMESPACE llhc:: FILE llhc-targets.cmake DESTINATION "${package_dir}")
  file(CONFIGURE OUTPUT llhc-config.cmake CONTENT [[include("${CMAKE_CURRENT_LIST_DIR}/llhc-targets.cmake")]] @ONLY)

  set(POINTER_SIZE "${CMAKE_SIZEOF_VOID_P}")
  configure_file(packaging/llhc-config-version.cmake.in llhc-config-version.cmake @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/llhc-config.cmake" "${PROJECT_BINARY_DIR}/llhc-config-version.cmake"
    DESTINATION "${package_dir}")

  # `cmake --install --prefix` picks the prefix late, so llhc.pc finds it from its own place.
  file(RELATIVE_PATH up "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  set(PC_PREFIX "\${pcfiledir}/${up}")
  set(prefix "\${prefix}")
  cmake_path(APPEND prefix "${CMAKE_INSTALL_LIBDIR}" OUTPUT_VARIABLE PC_LIBDIR)
  cmake_path(APPEND prefix "${CMAKE_INSTALL_INCLUDEDIR}" OUTPUT_VARIABLE PC_INCLUDEDIR)
  list(TRANSFORM system_libraries PREPEND -l)
  list(JOIN system_libraries " " STATIC_NEEDS)
  configure_file(packaging/llhc.pc.in llhc.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/llhc.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()
