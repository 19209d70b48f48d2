# Stored tables against stock decoders, and against brute force. See docs/testing.md.
DECODER_LIBS := -lz -ldeflate -lbrotlidec -lwebp -lzstd -lbz2 -ljpeg
DECODER_DRAWS ?= 100
# As the suite's --effort: 10000 is 200 DEFLATE blocks and 3000 bzip2 tables.
LEAST_EFFORT ?= 10000

.PHONY: check-decoders check-strict-decoders table-least table-histograms

$(BUILD)/check/decoders: $(wildcard tests/decoders/*.[ch]) $(SUPPORT_SOURCES) $(TEST_HEADERS) $(STATIC_LIB)
	mkdir -p $(@D)
	$(CC) $(SUITE_CFLAGS) -O2 $(filter-out %.h,$^) $(DECODER_LIBS) -lm -o $@

check-decoders: $(BUILD)/check/decoders
	$< $(DECODER_DRAWS)

# Decoders that refuse some legal tables. It needs Go, and Debian's sbcl and cl-chipz.
STREAMS := $(BUILD)/check/streams
check-strict-decoders: $(BUILD)/check/decoders
	rm -rf $(STREAMS) && mkdir $(STREAMS)
	$< $(DECODER_DRAWS) $(STREAMS)
	sbcl --script tests/decoders/strict/chipz.lisp $(STREAMS)/*.gz
	go run tests/decoders/strict/jpeg.go $(STREAMS)/*.jpg

table-least: $(HARDENING)/suite
	$< --effort=$(LEAST_EFFORT) least_deflate least_bzip2

# Replaces the suite's histograms with this machine's. The ceilings in table_savings.c must then be set anew.
table-histograms: $(BUILD)/recorded/zstd.txt
	$(PYTHON) bench/keep_histograms.py $(BUILD)/recorded c_tests/table_histograms.inc

$(HARDENING)/plain/c_tests/table_savings.o $(HARDENING)/obj/c_tests/table_savings.o: c_tests/table_histograms.inc
