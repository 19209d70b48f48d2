package llhc

/*
#cgo noescape llhc_table_build
#cgo nocallback llhc_table_build
#include <llhc.h>
*/
import "C"

import "unsafe"

// Format is a way to store a code. It sets the alphabet, the length limit and the order of codewords.
type Format uint32

// The formats. The C header gives each one's rules in full.
const (
	// FormatDeflate takes 320 counts: 288 literals and lengths, then 32 distances. The table is a dynamic block's
	// header from HLIT on.
	FormatDeflate Format = C.LLHC_FORMAT_DEFLATE
	// FormatBrotli takes the whole alphabet, of up to 1128. The table is one prefix code. A lone symbol has length 0.
	FormatBrotli Format = C.LLHC_FORMAT_BROTLI
	// FormatWebP is like FormatBrotli, for lossless WebP and up to 2328 symbols.
	FormatWebP Format = C.LLHC_FORMAT_WEBP
	// FormatZstd takes up to 256 counts, at least two of them used. The table is a Huffman tree description.
	FormatZstd Format = C.LLHC_FORMAT_ZSTD
	// FormatBzip2 takes 3 to 258 counts, and gives each a code. The table is the first length, then the steps.
	FormatBzip2 Format = C.LLHC_FORMAT_BZIP2
	// FormatJPEG takes up to 256 counts. The table is a DHT segment's 16 counts, then its symbols.
	FormatJPEG Format = C.LLHC_FORMAT_JPEG
)

const (
	// MaxEffort is the highest effort of a [TableBuilder].
	MaxEffort = C.LLHC_MAX_EFFORT
	// MaxTableBytes is enough for any table, in any format.
	MaxTableBytes = C.LLHC_MAX_TABLE_BYTES
)

// Bits is the size of a block's table and codewords. It leaves out extra bits, and the block's own header.
type Bits struct {
	// Table is the size of the stored table, and Data the sum of count × length.
	Table, Data uint64
}

// TableBuilder chooses codes together with their stored tables, for one format and effort. It owns all the scratch
// memory, so make one and reuse it: building allocates nothing.
type TableBuilder struct {
	handle *handle
}

// NewTableBuilder makes a builder in memory from malloc. At effort 0 there is no search; each higher effort, up to
// [MaxEffort], takes longer and never gives more bits.
func NewTableBuilder(format Format, effort int) (*TableBuilder, error) {
	if _, err := TableBuilderSize(format, effort); err != nil {
		return nil, err
	}
	object := unsafe.Pointer(C.llhc_table_builder_new(C.uint32_t(format), C.uint32_t(effort)))
	if object == nil {
		return nil, ErrOutOfMemory
	}
	free := func(object unsafe.Pointer) { C.llhc_table_builder_free((*C.llhc_table_builder)(object)) }
	return &TableBuilder{newHandle(object, free)}, nil
}

// TableBuilderSize returns the bytes that a table builder takes. An unknown format or effort is [ErrOutOfRange].
func TableBuilderSize(format Format, effort int) (int, error) {
	size := int(C.llhc_table_builder_size(C.uint32_t(format), C.uint32_t(effort)))
	if size == 0 || effort < 0 || effort > MaxEffort {
		return 0, ErrOutOfRange
	}
	return size, nil
}

// NewTableBuilderIn is like [NewTableBuilder], in at least [TableBuilderSize] bytes of the caller's memory. The rules
// for that memory are those of [NewBuilderIn].
func NewTableBuilderIn(memory []byte, format Format, effort int) (*TableBuilder, error) {
	switch size, err := TableBuilderSize(format, effort); {
	case err != nil:
		return nil, err
	case len(memory) < size:
		return nil, ErrOutOfMemory
	}
	return &TableBuilder{newHandleIn(memory, func() unsafe.Pointer {
		return unsafe.Pointer(C.llhc_table_builder_init(unsafe.Pointer(&memory[0]), C.size_t(len(memory)),
			C.uint32_t(format), C.uint32_t(effort)))
	})}, nil
}

// Close is like [Builder.Close].
func (b *TableBuilder) Close() error {
	return b.handle.close()
}

// SetEngine chooses the engine for later calls.
func (b *TableBuilder) SetEngine(engine Engine) error {
	if err := b.handle.acquire(); err != nil {
		return err
	}
	defer b.handle.release()
	return toError(C.llhc_table_builder_set_engine(b.object(), C.uint32_t(engine)))
}

// Build writes all that an encoder needs for a block: lengths, codes that are ready for the format's bit writer, and
// the table as the format stores it. It seeks the least Table + Data. codes and table may be nil, to price a block.
//
// counts, lengths and codes have one element a symbol. The table takes the first (Table+7)/8 bytes of its slice. A
// maxLength above the format's limit, such as [NoLimit], means that limit. A symbol of count 0 may get a code.
//
// The bytes are the same on every engine and CPU, but a later release may return others.
func (b *TableBuilder) Build(
	counts []uint32, maxLength int, lengths []uint8, codes []uint32, table []byte,
) (Bits, error) {
	if overlap(lengths, table) {
		return Bits{}, ErrOverlap
	}
	if err := acquireToBuild(b.handle, counts, lengths, codes); err != nil {
		return Bits{}, err
	}
	defer b.handle.release()
	var bits C.llhc_bits
	err := toError(C.llhc_table_build(b.object(), array[C.uint32_t](counts), C.size_t(len(counts)), limit(maxLength),
		array[C.uint8_t](lengths), array[C.uint32_t](codes), array[C.uint8_t](table), C.size_t(len(table)), &bits))
	return Bits{Table: uint64(bits.table), Data: uint64(bits.data)}, err
}

func (b *TableBuilder) object() *C.llhc_table_builder {
	return (*C.llhc_table_builder)(b.handle.object)
}
