package llhc_test

import (
	"errors"
	"fmt"
	"log"

	"llhc"
)

func ExampleBuilder_Build() {
	builder, err := llhc.NewBuilder(5)
	if err != nil {
		log.Fatal(err)
	}
	defer builder.Close()

	counts, lengths, codes := []uint32{1, 2, 4, 8, 16}, make([]uint8, 5), make([]uint32, 5)
	if err := builder.Build(counts, 3, 0, lengths, codes); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d %b\n", lengths, codes)
	fmt.Println(llhc.Cost(counts, lengths))

	err = builder.Build(counts, 2, 0, lengths, codes)
	fmt.Println(errors.Is(err, llhc.ErrLimitTooSmall))
	// Output:
	// [3 3 3 3 1] [100 101 110 111 0]
	// 61 <nil>
	// true
}

func ExampleCodes() {
	codes := make([]uint32, 4)
	if err := llhc.Codes([]uint8{2, 1, 3, 3}, 0, codes); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%b\n", codes)
	// Output: [10 0 110 111]
}

func ExampleCompletenessOf() {
	fmt.Println(llhc.CompletenessOf([]uint8{1, 2}) == llhc.Incomplete)
	fmt.Println(llhc.CompletenessOf([]uint8{1, 2, 2}) == llhc.Complete)
	fmt.Println(llhc.CompletenessOf([]uint8{1, 1, 2}) == llhc.Oversubscribed)
	// Output:
	// true
	// true
	// true
}

func ExampleSolver() {
	solver, err := llhc.NewSolver(10)
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()

	// Three strides over nine units, each costing its square.
	square := func(step, from, to int) int64 { return int64((to - from) * (to - from)) }
	path := make([]int, 4)
	length, err := solver.MongeInt64(llhc.Problem[int64]{Nodes: 10, Steps: 3, Cost: square}, path)
	fmt.Println(path, length, err)

	centers := make([]int, 2)
	distance, err := solver.Medians([]float64{20, 1, 22, 2, 21, 4}, nil, llhc.ServeNearest, centers)
	fmt.Println(centers, distance, err)

	roundOfCell := make([]uint32, 4)
	paged, err := solver.Paging([]float64{0.125, 0.75, 0.0625, 0.0625}, 2, roundOfCell)
	fmt.Println(roundOfCell, paged, err)
	// Output:
	// [0 3 6 9] 27 <nil>
	// [3 4] 5 <nil>
	// [1 0 1 1] 1.75 <nil>
}

func ExampleFindViolationInt64() {
	concave := func(step, from, to int) int64 { return -int64((to - from) * (to - from)) }
	violation, err := llhc.FindViolationInt64(llhc.Problem[int64]{Nodes: 9, Steps: 1, Cost: concave})
	fmt.Printf("%+v %v\n", violation, err)
	// Output: &{Step:1 From:0 To:1} <nil>
}
