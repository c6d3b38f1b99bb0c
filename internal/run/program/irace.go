package program

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/objective"
)

// readIrace reads "cost" or "cost time".
func (a *attempt) readIrace() objective.Result {
	// irace reads both streams as one. Where it would fail on a warning, we read standard output alone.
	numbers := iraceNumbers(slices.Concat(a.Stdout, []byte("\n"), a.Stderr))
	if numbers == nil {
		numbers = iraceNumbers(a.Stdout)
	}
	if numbers == nil {
		if len(bytes.TrimSpace(a.Stdout)) == 0 {
			return crash("printed no cost")
		}
		return crash("printed something other than a cost, or a cost and a time")
	}
	cost, seconds := numbers[0], 0.0
	if len(numbers) == 2 {
		seconds = max(numbers[1], a.spec.MinTime)
	}
	var result objective.Result
	switch bound := a.call.Bound(); {
	case math.IsNaN(cost):
		return crash("its cost is NaN")
	case len(numbers) == 2 && !(numbers[1] >= 0 && numbers[1] <= math.MaxFloat64):
		return crash("its time %v is not a finite number of seconds", numbers[1])
	case math.IsInf(cost, 0):
		result = objective.Result{Value: objective.Unbounded}
	case a.call.Runtime && bound > 0 && seconds >= bound:
		result = a.reachedBound()
	default:
		first, _, _ := strings.Cut(strings.Join(strings.Fields(string(a.Stdout)), " "), " ")
		result = exactly(a.timed(cost), first)
	}
	result.Seconds = seconds
	return result
}

// iraceNumbers returns the one or two numbers that make up the whole output, or nil.
func iraceNumbers(output []byte) []float64 {
	var numbers []float64
	for word := range bytes.FieldsSeq(output) {
		number, err := strconv.ParseFloat(string(word), 64)
		if err != nil || len(numbers) == 2 {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}
