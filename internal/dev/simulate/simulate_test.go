package simulate

import (
	"math/rand/v2"
	"testing"

	"racetune/internal/evaluate/verdict"
)

func TestUnchangedSolversPass(t *testing.T) {
	trials := 400
	if testing.Short() {
		trials = 100
	}
	for _, w := range Worlds() {
		rng := rand.New(rand.NewPCG(1, 2))
		if rate := w.Failed(rng, trials, 0); rate > 0.01 {
			t.Errorf("%s: %.1f%% false alarms", w.Name, 100*rate)
		}
		w.Instances, w.Seeds = min(w.Instances, 24), 8
		if rate := w.CalledStale(rng, trials, 0, 0.1); rate > 0.01 {
			t.Errorf("%s: a good table is stale in %.1f%%", w.Name, 100*rate)
		}
	}
}

func TestRealChangesAreCaught(t *testing.T) {
	w, rng := Worlds()[0], rand.New(rand.NewPCG(1, 2))
	if rate := w.Failed(rng, 50, 0.02); rate < 0.9 {
		t.Errorf("a loss of 2%% is caught in %.0f%%", 100*rate)
	}
	if rate := w.Failed(rng, 50, 0.004); rate > 0 {
		t.Errorf("a loss within the tolerance fails in %.0f%%", 100*rate)
	}
	if rate := w.CalledStale(rng, 50, 0.02, 0.02); rate < 0.9 {
		t.Errorf("a gain of 2%% is seen in %.0f%%", 100*rate)
	}
}

func TestDetectableLossIsCaughtNineTimesInTen(t *testing.T) {
	w, rng := Worlds()[0], rand.New(rand.NewPCG(1, 2))
	w.Instances, w.Gate.Rows = 20, w.Gate.Rows[:1]
	const trials = 50
	detectable := 0.0
	for range trials {
		detectable += *w.Gate.Judge(w.Pairs(rng, func(int) float64 { return 0 })).Overall.Detectable / trials
	}
	if rate := w.Failed(rng, 1000, detectable); rate < 0.85 || rate > 0.95 {
		t.Errorf("a loss of %.4f is caught in %.0f%%", detectable, 100*rate)
	}
}

func TestLossInOneRowIsNotLostInTheMean(t *testing.T) {
	w := Worlds()[0]
	j := w.Gate.Judge(w.Pairs(rand.New(rand.NewPCG(1, 2)), func(i int) float64 { return []float64{0.03, -0.03, 0, 0}[i%4] }))
	if j.Verdict != verdict.Worse || j.Overall.Verdict != verdict.Same || j.Rows[0].Verdict != verdict.Worse || j.Rows[1].Verdict != verdict.Better {
		t.Errorf("got %+v", j)
	}
}
