package probsat

import (
	"math"
	"testing"

	"racetune/instances"
	"racetune/space"
)

func TestPublishedChances(t *testing.T) {
	parameters, err := space.New(Family.Params)
	if err != nil {
		t.Fatal(err)
	}
	// The chance of a break of 2, against that of a break of 0.
	for longest, want := range map[int]float64{3: math.Pow(2.9/0.9, -2.06), 4: 1 / (2.85 * 2.85), 5: 1 / (3.7 * 3.7), 30: 1 / (5.4 * 5.4)} {
		config, err := parameters.Parse(published(instances.Features{MaxLength: longest}))
		if err != nil {
			t.Fatal(err)
		}
		chances := tabulate(config)
		if got := chances[2] / chances[0]; math.Abs(got/want-1) > 1e-6 || chances[largestBreak] <= 0 {
			t.Errorf("clauses of up to %d: %v, want %v", longest, got, want)
		}
	}
}
