// The whole public surface, with its types. Programs rely on every line: add to this file, but change nothing in it.

package llhc_test

import (
	"io"

	"llhc"
)

var (
	_ func() (int, int, int)                    = llhc.Version
	_ func(int) (*llhc.Builder, error)          = llhc.NewBuilder
	_ func(int) (int, error)                    = llhc.BuilderSize
	_ func([]byte, int) (*llhc.Builder, error)  = llhc.NewBuilderIn
	_ func([]uint8, llhc.Flags, []uint32) error = llhc.Codes
	_ func([]uint8) llhc.Completeness           = llhc.CompletenessOf
	_ func([]uint32, []uint8) (uint64, error)   = llhc.Cost
	_ func(int) (*llhc.Solver, error)           = llhc.NewSolver

	_ func(llhc.Problem[int64]) (*llhc.Violation, error)            = llhc.FindViolationInt64
	_ func(llhc.Problem[float64], float64) (*llhc.Violation, error) = llhc.FindViolationFloat64
)

func _(builder *llhc.Builder) {
	var (
		_ io.Closer                                                 = builder
		_ func() error                                              = builder.Close
		_ func(llhc.Engine) error                                   = builder.SetEngine
		_ func([]uint32, int, llhc.Flags, []uint8, []uint32) error  = builder.Build
		_ func([]uint64, int, llhc.Flags, []uint8, []uint64) error  = builder.BuildUint64
		_ func([]float64, int, llhc.Flags, []uint8, []uint64) error = builder.BuildFloat64
		_ func([]uint64, uint32, int, []uint8, []uint64) error      = builder.BuildRadix
	)
}

func _(solver *llhc.Solver) {
	var (
		_ io.Closer                                                        = solver
		_ func(llhc.Problem[int64], []int) (int64, error)                  = solver.MongeInt64
		_ func(llhc.Problem[float64], []int) (float64, error)              = solver.MongeFloat64
		_ func([]float64, []float64, llhc.Service, []int) (float64, error) = solver.Medians
		_ func([]float64, int, []uint32) (float64, error)                  = solver.Paging
	)
}

func _(problem llhc.Problem[int64], violation llhc.Violation) {
	var (
		_ func(int, int, int) int64 = problem.Cost
		_ func(int, int) (int, int) = problem.Window
	)
	_ = []int{problem.Nodes, problem.Steps, violation.Step, violation.From, violation.To}
}

const (
	_ int = llhc.MaxSymbols | llhc.MaxNodes | llhc.NoLimit

	_ llhc.Flags = llhc.ReverseBits | llhc.LongestFirst | llhc.AtLeastTwo | llhc.ReserveAllOnes | llhc.CodeUnused
	_ llhc.Flags = llhc.Deflate | llhc.JPEG | llhc.Zstd | llhc.Bzip2 | llhc.Brotli

	_ llhc.Engine = llhc.EngineAuto | llhc.EngineSMAWK | llhc.EnginePortable | llhc.EngineAVX2 | llhc.EngineAVX512

	_ llhc.Completeness = llhc.Incomplete | llhc.Complete | llhc.Oversubscribed
	_ llhc.Service      = llhc.ServeNearest | llhc.ServeFromLeft
)

var _ = []error{
	llhc.ErrNullPointer, llhc.ErrCapacity, llhc.ErrZeroLimit, llhc.ErrLimitTooSmall, llhc.ErrCodewordTooWide,
	llhc.ErrUnknownFlags, llhc.ErrConflictingFlags, llhc.ErrAlphabetTooSmall, llhc.ErrUnknownEngine,
	llhc.ErrUnsupportedEngine, llhc.ErrOversubscribed, llhc.ErrBadRadix, llhc.ErrNotANumber, llhc.ErrInfinite,
	llhc.ErrNegative, llhc.ErrOutOfRange, llhc.ErrNoPath, llhc.ErrOverflow, llhc.ErrBadWindow,
	llhc.ErrSliceLength, llhc.ErrOverlap, llhc.ErrOutOfMemory, llhc.ErrClosed, llhc.ErrBusy,
}

// Since 0.1.1.

var (
	_ func([]uint32, []uint8) (uint64, error)                    = llhc.CostChecked
	_ func(llhc.Format, int) (*llhc.TableBuilder, error)         = llhc.NewTableBuilder
	_ func(llhc.Format, int) (int, error)                        = llhc.TableBuilderSize
	_ func([]byte, llhc.Format, int) (*llhc.TableBuilder, error) = llhc.NewTableBuilderIn
)

func _(builder *llhc.Builder, tables *llhc.TableBuilder, solver *llhc.Solver, bits llhc.Bits, runs llhc.Partition) {
	var (
		_ func([]uint32, []uint8, []uint8, llhc.Flags, []uint8, []uint32) error = builder.BuildBounded
		_ io.Closer                                                             = tables
		_ func(llhc.Engine) error                                               = tables.SetEngine
		_ func([]uint32, int, []uint8, []uint32, []byte) (llhc.Bits, error)     = tables.Build
		_ func(llhc.Partition, []int) (int, float64, error)                     = solver.Partition
		_ func([]float64, []float64, []uint32, []float64) (int, float64, error) = solver.Means
		_ func(int, int) float64                                                = runs.Cost
	)
	_ = []uint64{bits.Table, bits.Data}
	_ = []int{runs.Items, runs.Parts, runs.MinSize, runs.MaxSize}
}

const (
	_ int         = llhc.MaxEffort | llhc.MaxTableBytes | llhc.AnyParts
	_ llhc.Flags  = llhc.FirstFree
	_ llhc.Engine = llhc.EngineNEON | llhc.EngineSIMD128
	_ llhc.Format = llhc.FormatDeflate | llhc.FormatBrotli | llhc.FormatWebP
	_ llhc.Format = llhc.FormatZstd | llhc.FormatBzip2 | llhc.FormatJPEG
)

var _ = []error{
	llhc.ErrBadAlphabet, llhc.ErrForbiddenSymbol, llhc.ErrTooFewSymbols, llhc.ErrTableCapacity, llhc.ErrBadBounds,
	llhc.ErrMissingCode,
}

// Since 0.1.2.

var (
	_ func(llhc.Format, []uint32, []uint32) (uint64, error) = llhc.Estimate
	_ func(int) (*llhc.Coder, error)                        = llhc.NewCoder
	_ func(int) (int, error)                                = llhc.CoderSize
	_ func([]byte, int) (*llhc.Coder, error)                = llhc.NewCoderIn
	_ func([]byte) (int, int, error)                        = llhc.CompressedInfo
)

func _[S llhc.Symbol](tables *llhc.TableBuilder, coder *llhc.Coder) {
	var (
		_ func([]uint16, int, int, uint32, []int) (int, error)        = tables.Split
		_ io.Closer                                                   = coder
		_ func(llhc.Engine) error                                     = coder.SetEngine
		_ func([]uint8, llhc.Flags) error                             = coder.SetCode
		_ func([]S, []uint32) error                                   = llhc.Count[S]
		_ func(*llhc.Coder, []S, []byte, uint64) (uint64, error)      = llhc.Encode[S]
		_ func(*llhc.Coder, []byte, uint64, []S) (uint64, error)      = llhc.Decode[S]
		_ func(*llhc.Coder, []byte, uint64, []S) (int, uint64, error) = llhc.DecodeSome[S]
		_ func(int) int                                               = llhc.CompressBound[S]
		_ func(*llhc.Coder, []S, []byte) (int, error)                 = llhc.Compress[S]
		_ func(*llhc.Coder, []byte, []S) error                        = llhc.Decompress[S]
	)
}

var _ = []error{
	llhc.ErrBadFormat, llhc.ErrBadSymbol, llhc.ErrBrokenMatch, llhc.ErrBadMaxBlock, llhc.ErrBadWidth, llhc.ErrOutputFull,
	llhc.ErrTruncated, llhc.ErrBadCodeword, llhc.ErrBadMessage, llhc.ErrNewerMessage, llhc.ErrMessageMismatch,
}
