package racing_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"racetune/racing"
)

// simulate races candidates with these true losses, on instances of very different scales unless by mean.
func simulate(rng *rand.Rand, truth []float64, byMean bool, instances int) *racing.Race {
	race := racing.New(racing.Options{Candidates: len(truth), ByMean: byMean, Horizon: instances})
	results := make([]float64, len(truth))
	for range instances {
		scale := math.Exp(3 * rng.NormFloat64())
		if byMean {
			scale = 1 + rng.Float64()
		}
		for c, loss := range truth {
			results[c] = scale * (10 + loss + 0.6*rng.NormFloat64() + 0.8*rng.ExpFloat64())
		}
		race.Add(results)
	}
	return race
}

func TestBestIsDroppedInAtMostFivePercentOfRaces(t *testing.T) {
	const races = 400
	if testing.Short() {
		t.Skip("a simulation")
	}
	// The best is the last, so that ties go against it, and it leads by next to nothing.
	for name, truth := range map[string][]float64{
		"two alike":          {0.001, 0},
		"eight alike":        {0.001, 0.001, 0.001, 0.001, 0.001, 0.001, 0.001, 0},
		"among the hopeless": {10, 20, 30, 40, 50, 60, 0.001, 0},
	} {
		for _, byMean := range []bool{false, true} {
			rng, lost := rand.New(rand.NewPCG(1, 2)), 0
			for range races {
				if !slices.Contains(simulate(rng, truth, byMean, 30).Alive(), len(truth)-1) {
					lost++
				}
			}
			t.Logf("%s, by mean %v: lost the best in %d of %d races", name, byMean, lost, races)
			if lost*20 > races {
				t.Errorf("%s, by mean %v: that is above 5%%", name, byMean)
			}
		}
	}
}

func TestWorseCandidatesAreDropped(t *testing.T) {
	for _, byMean := range []bool{false, true} {
		rng, won := rand.New(rand.NewPCG(3, 4)), 0
		for range 50 {
			if slices.Equal(simulate(rng, []float64{3, 1.5, 0, 2}, byMean, 40).Alive(), []int{2}) {
				won++
			}
		}
		if won < 48 {
			t.Errorf("by mean %v: only the best was left in %d of 50 races", byMean, won)
		}
	}
}

func TestEliteIsProtectedUntilItsInstancesAreCovered(t *testing.T) {
	race := racing.New(racing.Options{Candidates: 3, Protected: []int{25}})
	droppedAt := map[int]int{}
	for range 30 {
		for _, drop := range race.Add([]float64{3, 2, 1}) {
			droppedAt[drop.Candidate] = drop.Instances
		}
	}
	if droppedAt[0] != 25 || droppedAt[1] == 0 || droppedAt[1] >= 25 {
		t.Errorf("dropped after %v instances; want the elite after 25 and the newcomer sooner", droppedAt)
	}
}

func TestMeanRaceWeighsRareTimeouts(t *testing.T) {
	leaders := map[bool]int{}
	for _, byMean := range []bool{false, true} {
		race := racing.New(racing.Options{Candidates: 2, ByMean: byMean})
		for i := range 20 {
			race.Add([]float64{[]float64{100, 1, 1, 1}[i%4], 2})
		}
		leaders[byMean] = race.Alive()[0]
	}
	if leaders[false] != 0 || leaders[true] != 1 {
		t.Errorf("leaders = %v; want the usually faster one by ranks, and the reliable one by mean", leaders)
	}
}

func Example() {
	race := racing.New(racing.Options{Candidates: 3})
	for instance := 1.0; len(race.Alive()) > 1; instance++ {
		for _, drop := range race.Add([]float64{12 * instance, 10 * instance, 15 * instance}) {
			fmt.Printf("%d lost to %d after %d instances\n", drop.Candidate, drop.Leader, drop.Instances)
		}
	}
	// Output:
	// 0 lost to 1 after 9 instances
	// 2 lost to 1 after 9 instances
}
