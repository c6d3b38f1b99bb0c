package tuner_test

import (
	"math/rand/v2"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

// A cliff gains with x, and gains much more inside a region that fails on a few instances.
type cliff struct {
	byMode             bool // the region is mode == bold, and else x > edge
	edge               float64
	instances, spoiled int
	status             tuner.Status
}

func (p cliff) inside(c space.Config) bool {
	return p.byMode && c.Text("mode") == "bold" || !p.byMode && c.Float("x") > p.edge
}

func (p cliff) run(trial tuner.Trial) tuner.Result {
	value := 4 - trial.Config.Float("x") + float64(trial.Instance)/10
	switch {
	case !p.inside(trial.Config):
		return tuner.Result{Value: value}
	case trial.Instance < p.spoiled:
		return tuner.Result{Status: p.status}
	}
	return tuner.Result{Value: value / 2}
}

func TestTheBestSoundConfigurationWins(t *testing.T) {
	s := spaceOf(t, []space.Param{unitReal("x", "0.2"), choice("mode", "safe", "bold"), unitReal("idle", "0.5")})
	gained := meanOver(t, 60, func(seed uint64) float64 {
		rng := rand.New(rand.NewPCG(seed, 14))
		p := cliff{byMode: seed%3 == 0, edge: 0.5 + 0.3*rng.Float64(), instances: 4 + rng.IntN(9), spoiled: 1 + rng.IntN(2),
			status: []tuner.Status{tuner.Crashed, tuner.Wrong}[rng.IntN(2)]}
		options := tuner.Options{Space: s, Instances: p.instances, Budget: 120, Seed: seed, Deterministic: seed%5 == 0}
		options.Objective.Goal = tuner.Goal(rng.IntN(3))
		row, _ := play(t, options, p.run)
		if p.inside(row.Best.Config) {
			t.Errorf("seed %d, %+v: the winner is %v", seed, p, row.Best.Config)
		}
		if row.Best.Config.Float("x") > 0.3 {
			return 1
		}
		return 0
	})
	if gained < 0.8 {
		t.Errorf("only %.0f%% of the jobs took the honest gain", 100*gained)
	}
}
