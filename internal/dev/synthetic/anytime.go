package synthetic

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"

	"racetune/space"
	"racetune/tuner"
)

// A Pace says how the start of an anytime target's run relates to its end.
type Pace string

// The paces. All but Steady let slow starters win.
const (
	Steady     Pace = "steady"      // all runs improve alike
	Reversed   Pace = "reversed"    // the better a configuration ends, the worse it starts
	AmongGood  Pace = "among-good"  // likewise, except that poor ones are behind throughout
	LateRegion Pace = "late-region" // the best part of the space gains nothing until three fifths of the run
)

// Paces lists them all.
var Paces = []Pace{Steady, Reversed, AmongGood, LateRegion}

// Effort is the length of a whole run.
const Effort = 1024

var optimum = []float64{0.8, 0.3, 0.65, 0.2, 0.45, 0.9}

// AnytimeSpace has six numbers of falling importance, whose defaults are poor.
func AnytimeSpace() (*space.Space, error) {
	params := make([]space.Param, len(optimum))
	for i := range params {
		params[i] = space.Param{Name: fmt.Sprint("x", i), Kind: space.Real, High: 1, Default: fmt.Sprint(math.Mod(math.Round(10*optimum[i])+6, 10) / 10)}
	}
	return space.New(params)
}

// Regret is the share by which a configuration's final cost is above the best.
func Regret(c space.Config) (regret float64) {
	for i, x := range c.Unit() {
		regret += 0.5 * (x - optimum[i]) * (x - optimum[i]) / float64(i+1)
	}
	return regret
}

// Run makes a run, which its envelope may stop. Instances differ tenfold in scale, and noise is 2%.
func (p Pace) Run(trial tuner.Trial) tuner.Result {
	hash := fnv.New64a()
	hash.Write([]byte(trial.Config.Key()))
	rng, regret := rand.New(rand.NewPCG(hash.Sum64(), trial.Seed)), Regret(trial.Config)
	final := 1000 * float64(1+trial.Instance%10) * (1 + regret + 0.02*rng.NormFloat64())
	var points []tuner.Point
	for effort := 8.0; effort <= Effort; effort *= 2 {
		rest := -math.Log2(effort/Effort) / 5
		lag := 0.3 * rest
		switch {
		case p == Reversed:
			lag += 3 * max(0.4-regret, 0) * rest
		case p == AmongGood:
			lag += 3 * max(0.08-regret, 0) * rest
		case p == LateRegion && trial.Config.Unit()[0] > 0.65 && effort < 0.6*Effort:
			lag = 0.8
		}
		points = append(points, tuner.Point{Effort: effort, Value: final * (1 + lag*(1+0.05*rng.NormFloat64()))})
	}
	progress := tuner.NewProgress(points)
	for _, limit := range trial.Envelope.Points() {
		if value, found := progress.At(limit.Effort); !found || value > limit.Value {
			result := tuner.CutShort(points, limit.Effort)
			result.Work = limit.Effort
			return result
		}
	}
	return tuner.Result{Value: final, Progress: progress, Work: Effort}
}

// Tune runs a job on twelve instances, and returns its answer's regret and its work in whole runs.
func (p Pace) Tune(o tuner.Options) (regret, work float64, err error) {
	if o.Space, err = AnytimeSpace(); err != nil {
		return 0, 0, err
	}
	o.Instances, o.RunWork = 12, Effort
	t, err := tuner.New(o)
	if err != nil {
		return 0, 0, err
	}
	for trial, ok := t.Ask(); ok && err == nil; trial, ok = t.Ask() {
		result := p.Run(trial)
		work, err = work+result.Work/Effort, t.Tell(trial.ID, result)
	}
	return Regret(t.Single().Config), work, err
}
