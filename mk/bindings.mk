# The Go and Zig packages: their formatters and tests, and a project outside the checkout that follows their manual.
.PHONY: check-go check-zig

check-go check-zig: libs
	BUILD='$(BUILD)' WARNINGS='$(WARNINGS)' scripts/$@.sh
