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
	switch {
	case math.IsNaN(cost):
		return crash("its cost is NaN")
	case len(numbers) == 2 && !(numbers[1] >= 0 && numbers[1] <= math.MaxFloat64):
		return crash("its time %v is not a finite number of seconds", numbers[1])
	case math.IsInf(cost, 0):
		result = objective.Result{Value: objective.Unbounded}
	default:
		if len(numbers) == 1 && a.call.Runtime {
			seconds = min(max(cost, 0), a.call.Bound())
		}
		first, _, _ := strings.Cut(strings.Join(strings.Fields(string(a.Stdout)), " "), " ")
		result = exactly(a.iraceCost(cost, seconds), first)
	}
	result.Seconds = seconds
	return result
}

// iraceCost judges a run by its cost, as irace does. The time only tells a run that
// was stopped, and priced by the runner, from one that failed early.
func (a *attempt) iraceCost(cost, seconds float64) objective.Result {
	const near = 0.1 // a runner's clock and its limit differ a little
	bound, cutoff := a.call.Bound(), a.call.Cutoff.Amount
	ranOut := seconds >= (1-near)*bound
	switch {
	case !a.call.Runtime || bound == 0, cost < (1-near)*bound, cost < bound && seconds < bound:
		return objective.Result{Value: cost}
	case a.spec.OwnPenalty && cost > cutoff && (!ranOut || cost > (1+near)*cutoff):
		return objective.Result{Value: cost}
	case a.call.Capped() && (ranOut || cost < cutoff):
		return a.reachedBound()
	}
	return objective.Result{Status: objective.Timeout, Value: cutoff}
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
