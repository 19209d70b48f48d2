package llhc

/*
#cgo noescape llhc_estimate
#cgo nocallback llhc_estimate
#cgo noescape llhc_split
#cgo nocallback llhc_split
#include <llhc.h>
*/
import "C"

// Estimate guesses the Table + Data that [TableBuilder.Build] would report at effort 2, in a fraction of the time.
//
// more is nil, or as long as counts. It is then added to them first, to price merging two histograms.
func Estimate(format Format, counts, more []uint32) (uint64, error) {
	if !absentOrSized(more, len(counts)) {
		return 0, ErrSliceLength
	}
	var bits C.uint64_t
	err := toError(C.llhc_estimate(C.uint32_t(format), array[C.uint32_t](counts), array[C.uint32_t](more),
		C.size_t(len(counts)), &bits))
	return uint64(bits), err
}

// Split searches for the blocks with the fewest bits of tables and data in all, and returns how many there are. It
// serves [FormatDeflate], [FormatZstd] and [FormatBrotli]. For DEFLATE, a match is a length symbol followed by 288 plus
// its distance symbol, and the end-of-block symbol is left out.
//
// alphabet is the number of counts that Build would get. No block has more than maxBlock symbols, which is at least 64,
// and may be math.MaxInt. Each block also costs blockBits. ends has room for at least len(symbols)/16 + 1, all of which
// may be overwritten. It gets the blocks' rising ends, the last of them len(symbols).
func (b *TableBuilder) Split(symbols []uint16, alphabet, maxBlock int, blockBits uint32, ends []int) (int, error) {
	if len(ends) <= len(symbols)/16 {
		return 0, ErrSliceLength
	}
	if err := b.handle.acquire(); err != nil {
		return 0, err
	}
	defer b.handle.release()
	var found C.size_t
	err := toError(C.llhc_split(b.object(), array[C.uint16_t](symbols), C.size_t(len(symbols)), C.size_t(alphabet),
		C.size_t(max(maxBlock, 0)), C.uint32_t(blockBits), array[C.size_t](ends), &found))
	return int(found), err
}
