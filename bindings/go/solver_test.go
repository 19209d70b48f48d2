package llhc_test

import (
	"math"
	"slices"
	"testing"

	"llhc"
)

// cheapestPath tries every path, in lexicographic order. It returns a nil path if none is allowed.
func cheapestPath[T int64 | float64](p llhc.Problem[T]) (best []int, bestTotal T) {
paths:
	for inner := range tuples(p.Steps-1, p.Nodes) {
		path, total := slices.Concat([]int{0}, inner, []int{p.Nodes - 1}), T(0)
		for step := 1; step <= p.Steps; step++ {
			from, to := path[step-1], path[step]
			begin, end := 0, p.Nodes
			if p.Window != nil {
				begin, end = p.Window(step, to)
			}
			if from > to || from < begin || from >= end {
				continue paths
			}
			total += p.Cost(step, from, to)
		}
		if best == nil || total < bestTotal {
			best, bestTotal = path, total
		}
	}
	return best, bestTotal
}

func testMonge[T int64 | float64](t *testing.T, unit T, solve func(llhc.Problem[T], []int) (T, error)) {
	random := newRandom()
	for trial := range 300 {
		tolls, reach := random.Perm(7), 1+random.IntN(4)
		problem := llhc.Problem[T]{Nodes: 1 + random.IntN(7), Steps: 1 + random.IntN(4)}
		problem.Cost = func(step, from, to int) T { return unit * T(step*(to-from)*(to-from)-3*tolls[to]) }
		if trial%2 == 0 {
			problem.Window = func(step, to int) (int, int) { return to - reach, to + step - 1 }
		}
		wantPath, wantTotal := cheapestPath(problem)
		for _, path := range [][]int{nil, make([]int, problem.Steps+1)} {
			total, err := solve(problem, path)
			if wantPath == nil {
				wantError(t, err, llhc.ErrNoPath)
				continue
			}
			wantError(t, err, nil)
			wantEqual(t, total, wantTotal)
			if path != nil {
				wantEqual(t, path, wantPath)
			}
		}
	}
}

func TestMongeMatchesBruteForce(t *testing.T) {
	testMonge(t, 1<<53+1, newSolver(t).MongeInt64)
	testMonge(t, 0.25, newSolver(t).MongeFloat64)
}

func TestFindViolation(t *testing.T) {
	// Strides meet the inequality with 2 to spare, so one edge that costs 3 more misses it by 1.
	exact, rounded := strides[int64](8, 3), strides[float64](8, 3)
	convex := exact.Cost
	exact.Cost = func(step, from, to int) int64 {
		if step == 2 && from == 1 && to == 5 {
			return convex(step, from, to) + 3
		}
		return convex(step, from, to)
	}
	rounded.Cost = func(step, from, to int) float64 { return float64(exact.Cost(step, from, to)) }
	check := func(want *llhc.Violation) func(*llhc.Violation, error) {
		return func(got *llhc.Violation, err error) {
			t.Helper()
			wantError(t, err, nil)
			wantEqual(t, got, want)
		}
	}
	first := &llhc.Violation{Step: 2, From: 0, To: 4}
	check(first)(llhc.FindViolationInt64(exact))
	check(first)(llhc.FindViolationFloat64(rounded, 0.5))
	check(nil)(llhc.FindViolationFloat64(rounded, 1))
	exact.Window = func(_, to int) (int, int) { return to - 3, to }
	check(nil)(llhc.FindViolationInt64(exact))
}

func servingCost(positions, weights []float64, service llhc.Service, centers []int) (total float64) {
	for i, position := range positions {
		nearest := math.Inf(1)
		for _, center := range centers {
			if service == llhc.ServeNearest || positions[center] <= position {
				nearest = min(nearest, math.Abs(position-positions[center]))
			}
		}
		total += weights[i] * nearest
	}
	return total
}

func TestMediansMatchBruteForce(t *testing.T) {
	solver, random := newSolver(t), newRandom()
	for trial := range 200 {
		n := 1 + random.IntN(6)
		positions, weights, centers := make([]float64, n), make([]float64, n), make([]int, 1+random.IntN(min(n, 3)))
		for i := range n {
			positions[i], weights[i] = float64(random.IntN(20)-10), float64(1+random.IntN(5))
		}
		given := weights
		if trial%2 == 0 {
			given, weights = nil, slices.Repeat([]float64{1}, n)
		}
		for _, service := range []llhc.Service{llhc.ServeNearest, llhc.ServeFromLeft} {
			want := math.Inf(1)
			for candidate := range tuples(len(centers), n) {
				want = min(want, servingCost(positions, weights, service, candidate))
			}
			total, err := solver.Medians(positions, given, service, centers)
			wantError(t, err, nil)
			wantEqual(t, total, want)
			wantEqual(t, servingCost(positions, weights, service, centers), want)
		}
	}
}

func pagingCost[Round int | uint32](probabilities []float64, roundOfCell []Round) (total float64) {
	for cell, probability := range probabilities {
		for _, round := range roundOfCell {
			if round <= roundOfCell[cell] {
				total += probability
			}
		}
	}
	return total
}

func TestPagingMatchesBruteForce(t *testing.T) {
	solver, random := newSolver(t), newRandom()
	for range 200 {
		n := 1 + random.IntN(6)
		probabilities, roundOfCell, rounds := make([]float64, n), make([]uint32, n), 1+random.IntN(min(n, 3))
		for i := range n {
			probabilities[i] = float64(random.IntN(16)) / 64
		}
		want := math.Inf(1)
		for candidate := range tuples(n, rounds) {
			want = min(want, pagingCost(probabilities, candidate))
		}
		total, err := solver.Paging(probabilities, rounds, roundOfCell)
		wantError(t, err, nil)
		wantEqual(t, total, want)
		wantEqual(t, pagingCost(probabilities, roundOfCell), want)
	}
}
