# The libraries that get installed, in $(LIB_DIR). This file and install.mk keep to what GNU make 3.81 has.
VERSION := $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' Cargo.toml)
# On wasm, `no` leaves out the SIMD128 engine, for a runtime that lacks those instructions.
WASM_SIMD ?= yes
# `yes` leaves out the vector engines, and optimises for size.
SMALL ?= no
$(foreach name,WASM_SIMD SMALL,$(if $(filter-out yes no,$(or $($(name)),empty)),\
    $(error $(name) must be yes or no, not "$($(name))")))
if_small = $(if $(filter yes,$(SMALL)),$(1),$(2))

# The compiler, not the host, says which platform is being built for. An archive for wasm needs no compiler.
ifeq ($(filter wasm%,$(CARGO_BUILD_TARGET)),)
CC_MACROS := $(or $(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null),$(error cannot run the C compiler: $(CC) $(CFLAGS)))
else
CC_MACROS := __wasm__
endif
if_macro = $(if $(filter $(1),$(CC_MACROS)),$(2))
ELF := $(or $(call if_macro,__ELF__,yes),no)
# MinGW with clang comes with a linker that cannot prelink.
MINGW := $(if $(call if_macro,__clang__,yes),,$(call if_macro,__MINGW32__,pe))
FORMAT := $(or $(if $(filter yes,$(ELF)),elf),$(call if_macro,__wasm__,wasm),$(call if_macro,__APPLE__,macho),\
    $(MINGW),other)
BARE := $(filter none,$(subst -, ,$(CARGO_BUILD_TARGET)))

ifeq ($(FORMAT)$(filter wasm%,$(CARGO_BUILD_TARGET)),wasm)
$(error $(CC) compiles for wasm: set CARGO_BUILD_TARGET to wasm32-wasip1 or wasm32-unknown-unknown)
endif

# A cross compiler knows where its binutils are.
binutil = $(or $(if $(and $(CARGO_BUILD_TARGET),$(filter elf pe,$(FORMAT))),\
    $(shell command -v "$$($(CC) $(CFLAGS) -print-prog-name=$(1) 2>/dev/null)")),$(1))
ifeq ($(origin LD),default)
LD = $(strip $(call binutil,ld))
endif
ifeq ($(origin AR),default)
AR = $(strip $(call binutil,ar))
endif
OBJCOPY ?= $(strip $(call binutil,objcopy))
READELF ?= $(strip $(call binutil,readelf))
NM ?= $(strip $(call binutil,nm))

LIB_DIR := $(BUILD)/lib
STATIC_LIB := $(LIB_DIR)/libllhc.a
SHARED_SUFFIX := $(or $(call if_macro,__APPLE__,dylib),$(call if_macro,_WIN32,dll.a),so)
# On Windows, this is the DLL's import library. Wasm and bare metal have none.
SHARED_LIB := $(if $(BARE)$(filter wasm,$(FORMAT)),,$(LIB_DIR)/libllhc.$(SHARED_SUFFIX))
SHARED_FILE := $(notdir $(SHARED_LIB))
DLL := $(call if_macro,_WIN32,llhc.dll)

CARGO_TARGET := $(or $(CARGO_TARGET_DIR),target)
CARGO_PROFILE := $(call if_small,small,$(if $(filter other,$(FORMAT)),release,lean))
CARGO_ARGS := --locked -p llhc-capi --target-dir '$(CARGO_TARGET)' --profile $(CARGO_PROFILE) \
    $(call if_small,--features small)
CARGO_OUT := $(CARGO_TARGET)$(addprefix /,$(CARGO_BUILD_TARGET))/$(CARGO_PROFILE)
BUILD_LEAN = $(CARGO) rustc $(CARGO_ARGS) --features lean --crate-type staticlib
# An empty file, whose name changes with the options.
CHOICE := $(BUILD)/obj/choice-small-$(SMALL)-simd-$(WASM_SIMD)

# Make tracks the sources itself, so that `make && sudo make install` needs no cargo for root. The folders are in the
# list so that a removed file counts as a change.
LIB_SOURCES := $(shell find src capi) build.rs Cargo.toml Cargo.lock mk/libs.mk $(CHOICE)

.DELETE_ON_ERROR:
.PHONY: libs
libs: $(STATIC_LIB) $(SHARED_LIB)

$(CHOICE):
	mkdir -p $(@D)
	rm -f $(@D)/choice-*
	touch $@

ifneq ($(filter elf pe,$(FORMAT)),)

PRELINKED := $(BUILD)/obj/llhc.o
# Made along with it, as the archive's members: see prelink.sh.
FAMILIES := $(shell sed -n 's/^\([a-z][a-z]*\) .*/\1/p' packaging/families.txt)
LIB_PARTS := $(if $(filter elf,$(FORMAT)),$(if $(BARE),heap,$(FAMILIES))) rest
SYMBOL_READER = $(if $(filter elf,$(FORMAT)),READELF='$(READELF)',READELF= NM='$(NM)')

$(PRELINKED): $(LIB_SOURCES) packaging/prelink.sh packaging/families.txt
	$(BUILD_LEAN)
	mkdir -p $(@D)
	LD='$(LD)' AR='$(AR)' OBJCOPY='$(OBJCOPY)' $(SYMBOL_READER) \
	    sh packaging/prelink.sh '$(CARGO_OUT)/libllhc.a' $@ $(LIB_PARTS)

$(STATIC_LIB): $(PRELINKED)
	mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $(LIB_PARTS:%=$(BUILD)/obj/llhc-%.o)

endif

ifeq ($(FORMAT)$(BARE),elf)

# The ABI only ever grows, so this number does not follow the version.
SONAME := libllhc.so.0
SHARED_FILE := libllhc.so.$(VERSION)

$(SHARED_LIB): $(PRELINKED) packaging/llhc.map
	mkdir -p $(@D)
	rm -f $@ $@.*
	$(CC) $(CFLAGS) -shared -Wl,-soname,$(SONAME),--version-script=packaging/llhc.map,-z,defs,-z,relro,-z,now \
	    $(LDFLAGS) $< -o $(@D)/$(SHARED_FILE)
	ln -s $(SHARED_FILE) $(@D)/$(SONAME)
	ln -s $(SONAME) $@

else ifeq ($(FORMAT),pe)

$(SHARED_LIB): $(PRELINKED)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) -shared -Wl,--out-implib,$@ $(LDFLAGS) $< -o $(@D)/$(DLL)

else ifeq ($(FORMAT),macho)

$(STATIC_LIB): $(LIB_SOURCES)
	$(BUILD_LEAN)
	mkdir -p $(@D)
	cp '$(CARGO_OUT)/libllhc.a' $@

# All of the API is in one member of the archive, so asking for one function brings in the rest.
$(SHARED_LIB): $(STATIC_LIB)
	$(CC) $(CFLAGS) -shared -Wl,-u,_llhc_version,-dead_strip,-headerpad_max_install_names \
	    -Wl,-install_name,'$(abspath $@)' $(LDFLAGS) $< -o $@

else ifeq ($(FORMAT),wasm)

WASM_FLAGS := $(if $(filter yes,$(WASM_SIMD)),$(call if_small,,-Ctarget-feature=+simd128))

$(STATIC_LIB): $(LIB_SOURCES)
	$(if $(WASM_FLAGS),RUSTFLAGS="$(WASM_FLAGS) $$RUSTFLAGS") $(BUILD_LEAN)
	mkdir -p $(@D)
	cp '$(CARGO_OUT)/libllhc.a' $@

else ifeq ($(FORMAT),other)

# Cargo's own output, with the Rust standard library inside.
STATIC_NEEDS := $(if $(DLL),-lntdll -luserenv -lws2_32 -ldbghelp)

$(STATIC_LIB): $(LIB_SOURCES)
	$(CARGO) build $(CARGO_ARGS)
	mkdir -p $(@D)
	cp '$(CARGO_OUT)/libllhc.a' $@

$(SHARED_LIB): $(STATIC_LIB)
	rm -f $@
	cp $(foreach file,$(SHARED_FILE) $(DLL),'$(CARGO_OUT)/$(file)') $(@D)

endif
