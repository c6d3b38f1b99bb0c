package rules

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/scenario/features"
)

func TestRound(t *testing.T) {
	for _, test := range [][3]float64{
		{781, 822, 800}, {9, 10_000, 300}, {0, 0.03, 0}, {2, 3, 3}, {0.41, 0.43, 0.42}, {-822, -781, -800}, {100, 200, 140},
	} {
		if got := Round(test[0], test[1]); got != test[2] {
			t.Errorf("Round(%v, %v) = %v, want %v", test[0], test[1], got, test[2])
		}
	}
}

func TestAThresholdSeparatesAnyTwoNumbers(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		low := rapid.Float64Range(-1e300, 1e300).Draw(t, "low")
		high := max(rapid.Float64Range(low, 1e301).Draw(t, "high"), math.Nextafter(low, math.Inf(1)))
		op := rapid.SampledFrom([]string{"<", ">="}).Draw(t, "op")
		c := threshold(features.Condition{Op: op}, low, high, low)
		if c.Holds(features.Value{Number: low}) != (op == "<") || c.Holds(features.Value{Number: high}) == (op == "<") {
			t.Fatalf("%+v does not separate them", c)
		}
	})
}
