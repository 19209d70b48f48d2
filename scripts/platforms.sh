# shellcheck shell=bash disable=SC2034  # The scripts that source this file read the variables.
# The platforms of `make check-cross`.

PLATFORMS=(x86-64 aarch64 i686 s390x wasi wasm cortex-m4 windows macos)

# Usage: describe_platform TOOLS PLATFORM. TOOLS is a folder from fetch-cross.sh. Sets:
#   rust_target          empty for the host
#   debian_architecture  if Debian has Rust's standard library for the target
#   packages             the Debian packages of its C compiler and its emulator
#   cc, ldflags          the C compiler, and what it needs to link a program that `runner` can run
#   runner               the command that runs a program, if there is any
#   suite_options        less effort if it is slow, and the tests that it leaves out
describe_platform() {
    local tools=$1 scripts
    scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
    rust_target='' debian_architecture='' packages=() cc=cc ldflags='' runner='' suite_options=()
    case $2 in
        x86-64)
            # The native run has these already. Emulation only has to show that no missing instruction is used.
            suite_options=(--effort=3 -scratch -stack -table_stack -threads -table_savings -bounded_memory)
            suite_options+=(-least_deflate -split_against_exact)
            ;;
        aarch64) describe_linux "$tools" aarch64 arm64 qemu-aarch64 ;;
        s390x) describe_linux "$tools" s390x s390x qemu-s390x ;;
        i686)
            describe_linux "$tools" i686 i386 qemu-i386
            # The tests' own doubles must be rounded as on every other CPU, which the x87 unit would not do.
            cc+=' -msse2 -mfpmath=sse'
            ;;
        wasi | wasm)
            rust_target=wasm32-wasip1
            [[ $2 == wasi ]] || rust_target=wasm32-unknown-unknown
            packages=(wasi-libc lld-14 libclang-rt-14-dev-wasm32)
            # The compiler's runtime library is the unpacked one, and its headers are the machine's.
            local resources=usr/lib/llvm-14/lib/clang/14.0.6
            cc="clang-14 --target=wasm32-wasi --sysroot=$tools/usr -resource-dir=$tools/$resources"
            cc+=" -idirafter /$resources/include"
            ldflags=-Wl,--stack-first,-z,stack-size=1048576
            runner="node --no-warnings $scripts/run-wasm.mjs"
            ;;
        cortex-m4)
            rust_target=thumbv7em-none-eabihf
            packages=(gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm)
            cc="arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -isystem $tools/usr/include/newlib"
            ldflags="-B$tools/usr/lib/arm-none-eabi/newlib --specs=rdimon.specs -nostartfiles -Wl,-z,noexecstack"
            ldflags+=" -Wl,--wrap=vfprintf,--wrap=_vfprintf_r,--wrap=_svfprintf_r"
            ldflags+=" -T $scripts/../tests/cross/mps2.ld $scripts/../tests/cross/cortex_m4.c"
            runner="$scripts/run-cortex-m4.sh $tools" suite_options=(--effort=3 -cost_overflow -scratch)
            ;;
        windows)
            rust_target=x86_64-pc-windows-gnu
            packages=(gcc-mingw-w64-x86-64-win32 wine wine64 libwine libz-mingw-w64)
            cc=x86_64-w64-mingw32-gcc-win32 runner="$scripts/run-wine.sh $tools"
            ;;
        macos)
            rust_target=aarch64-apple-darwin
            cc='zig cc -target aarch64-macos'
            ;;
        *)
            echo "unknown platform '$2': choose from ${PLATFORMS[*]}" >&2
            return 1
            ;;
    esac
}

# Usage: describe_linux TOOLS CPU DEBIAN_ARCHITECTURE EMULATOR
describe_linux() {
    rust_target=$2-unknown-linux-gnu debian_architecture=$3 runner=$4
    packages=("gcc-$2-linux-gnu" "libc6-dev-$3-cross")
    cc="$2-linux-gnu-gcc --sysroot=$1" ldflags=-static
}
