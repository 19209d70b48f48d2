# The libraries that get installed, in $(LIB_DIR). This file and install.mk keep to what GNU make 3.81 has.
VERSION := $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' Cargo.toml)
OBJCOPY ?= objcopy
READELF ?= readelf

# The compiler, not the host, says which platform is being built for.
CC_MACROS := $(or $(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null),$(error cannot run the C compiler: $(CC) $(CFLAGS)))
ELF := $(if $(filter __ELF__,$(CC_MACROS)),yes,no)
SHARED_SUFFIX := $(if $(filter __APPLE__,$(CC_MACROS)),dylib,$(if $(filter _WIN32,$(CC_MACROS)),dll.a,so))

LIB_DIR := $(BUILD)/lib
STATIC_LIB := $(LIB_DIR)/libllhc.a
SHARED_LIB := $(LIB_DIR)/libllhc.$(SHARED_SUFFIX)

CARGO_TARGET := $(or $(CARGO_TARGET_DIR),target)
CARGO_ARGS := --locked -p llhc-capi --target-dir '$(CARGO_TARGET)'
CARGO_OUT := $(CARGO_TARGET)$(addprefix /,$(CARGO_BUILD_TARGET))/$(if $(filter yes,$(ELF)),lean,release)

# Make tracks the sources itself, so that `make && sudo make install` needs no cargo for root. The folders are in the
# list so that a removed file counts as a change.
LIB_SOURCES := $(shell find src capi) build.rs Cargo.toml Cargo.lock mk/libs.mk

.DELETE_ON_ERROR:
.PHONY: libs
libs: $(STATIC_LIB) $(SHARED_LIB)

ifeq ($(ELF),yes)

# The ABI only ever grows, so this number does not follow the version.
SONAME := libllhc.so.0
SHARED_FILE := libllhc.so.$(VERSION)
PRELINKED := $(BUILD)/obj/llhc.o

$(PRELINKED): $(LIB_SOURCES) packaging/prelink.sh
	$(CARGO) rustc $(CARGO_ARGS) --features lean --profile lean --crate-type staticlib
	mkdir -p $(@D)
	LD='$(LD)' OBJCOPY='$(OBJCOPY)' READELF='$(READELF)' packaging/prelink.sh '$(CARGO_OUT)/libllhc.a' $@

$(STATIC_LIB): $(PRELINKED)
	mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $<

$(SHARED_LIB): $(PRELINKED) packaging/llhc.map
	mkdir -p $(@D)
	rm -f $@ $@.*
	$(CC) $(CFLAGS) -shared -Wl,-soname,$(SONAME),--version-script=packaging/llhc.map,-z,defs,-z,relro,-z,now \
	    $(LDFLAGS) $< -o $(@D)/$(SHARED_FILE)
	ln -s $(SHARED_FILE) $(@D)/$(SONAME)
	ln -s $(SONAME) $@

else

# Cargo's own output, with the Rust standard library inside. On Windows, $(SHARED_LIB) is the DLL's import library.
SHARED_FILE := $(notdir $(SHARED_LIB))
DLL := $(if $(filter _WIN32,$(CC_MACROS)),llhc.dll)
STATIC_NEEDS := $(if $(DLL),-lntdll -luserenv -lws2_32 -ldbghelp)

$(STATIC_LIB): $(LIB_SOURCES)
	$(CARGO) build $(CARGO_ARGS) --release
	mkdir -p $(@D)
	cp '$(CARGO_OUT)/libllhc.a' $@

$(SHARED_LIB): $(STATIC_LIB)
	rm -f $@
	cp $(foreach file,$(SHARED_FILE) $(DLL),'$(CARGO_OUT)/$(file)') $(@D)

endif
