# shellcheck shell=bash disable=SC2154  # run.sh sets the variables.
# The cases of run.sh for CMake.

# configure_with ARGUMENTS OPTION...: configures the manual's project, with these arguments to find_package.
configure_with() {
    snippet install cmake find_package | sed -E "s/find_package\(llhc.*/find_package(llhc $1)/" >CMakeLists.txt
    rm -rf build
    cmake -S . -B build "${@:2}" 2>complaint
}

# refuses_components OPTION...
refuses_components() {
    if configure_with 'REQUIRED COMPONENTS nonsense' "$@"; then false; fi
    grep 'no component "nonsense"' complaint
    configure_with 'REQUIRED OPTIONAL_COMPONENTS nonsense' "$@"
    [[ ! -s complaint ]]
}

find_package() {
    cmake_project find_package
    links_llhc shared build/main
    cmake_project find_package -Dllhc_USE_STATIC_LIBS=ON
    links_llhc static build/main

    if configure_with '999 REQUIRED'; then false; fi
    grep 'version "999"' complaint
    refuses_components

    configure_with 'REQUIRED)\nset(llhc_USE_STATIC_LIBS ON)\nfind_package(llhc REQUIRED'
    grep 'set too late' complaint
}

small_by_cmake() {
    cmake_project FetchContent -DLLHC_GIT_URL="$LLHC_GIT_URL" -DLLHC_SMALL=ON
    (($(size build/main | awk 'NR == 2 { print $1 }') < 40000))
}

fetch_content_and_cmake_install() {
    cmake_project FetchContent -DLLHC_GIT_URL="$LLHC_GIT_URL"
    links_llhc static build/main
    cmake --install build --prefix "$PWD/prefix"
    [[ ! -e prefix ]]

    cmake_project FetchContent -DLLHC_INSTALL=ON -DCMAKE_INSTALL_LIBDIR=lib
    cmake --install build --prefix "$PWD/static"
    cmake_project FetchContent -DBUILD_SHARED_LIBS=ON
    links_llhc shared build/main
    cmake --install build --prefix "$PWD/shared"
    cmake_project FetchContent -Dllhc_USE_STATIC_LIBS=ON
    links_llhc static build/main
    [[ -z $(git -C build/_deps/llhc-src status --porcelain --ignored) ]]

    use_prefix "$PWD/static"
    links_llhc static build/main
    configure_with REQUIRED -DCMAKE_PREFIX_PATH="$PWD/static" -Dllhc_USE_STATIC_LIBS=OFF
    grep 'llhc_USE_STATIC_LIBS is off' complaint

    use_prefix "$PWD/shared"
    links_llhc shared build/main
    cmake_project find_package -Dllhc_USE_STATIC_LIBS=ON
    links_llhc static build/main
    refuses_components -DCMAKE_PREFIX_PATH="$PWD/shared"
    cmp {static,shared}/lib/libllhc.a
    "$root/scripts/check-libs.sh" shared/{include/llhc.h,lib/libllhc.so,lib/libllhc.a}
}
