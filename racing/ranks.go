package racing

import (
	"cmp"
	"slices"
)

// Ranks gives the lowest value rank 1. Equal values share the mean of their ranks.
func Ranks(values []float64) []float64 {
	return RanksFunc(values, cmp.Compare[float64])
}

// RanksFunc is [Ranks] for results that only have an order, such as runs that may have crashed.
func RanksFunc[T any](values []T, compare func(a, b T) int) []float64 {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return compare(values[i], values[j]) })

	ranks := make([]float64, len(values))
	for start := 0; start < len(order); {
		end := start + 1
		for end < len(order) && compare(values[order[start]], values[order[end]]) == 0 {
			end++
		}
		for _, i := range order[start:end] {
			ranks[i] = float64(start+1+end) / 2
		}
		start = end
	}
	return ranks
}
