package search

import (
	"math"
	"math/rand/v2"

	"racetune/internal/objective"
	"racetune/space"
)

// A Job is what all searches of one tuner share. Its exported fields are those of tuner.Options.
type Job struct {
	Space         *space.Space
	Window        int
	Seed          uint64
	Strategy      Strategy
	Objective     objective.Objective
	BestKnown     []float64
	Deterministic bool
	Capping       bool
	Unordered     bool
	Horizon       float64
	Folders       []int
	Start         []space.Config
	Require       []objective.Limit
	TradeOff      string
	OnEvent       func(Event)
	// BlockLimit, unless 0, is the most runs on one block. Learning classes needs runs on many instances.
	BlockLimit int

	// fallback is the user's own choice: Start[0], the space's default, or else a random configuration.
	fallback space.Config
	streams  uint64
}

// Prepare must be called once, before any search starts.
func (j *Job) Prepare() (err error) {
	if c, ok := j.Space.Default(); ok && len(j.Start) == 0 {
		j.Start = []space.Config{c}
	}
	if len(j.Start) > 0 {
		j.fallback = j.Start[0]
	} else {
		j.fallback, err = j.Space.Sample(j.random())
	}
	return err
}

// Limited reports whether a measure counts beside the objective.
func (j *Job) Limited() bool { return len(j.Require) > 0 || j.TradeOff != "" }

// Fork returns a copy of the job with random streams of its own. A quiet one emits no events.
func (j *Job) Fork(streams uint64, quiet bool) *Job {
	forked := *j
	if forked.streams = streams; quiet {
		forked.OnEvent = nil
	}
	return &forked
}

// random returns a new stream that depends on the seed and on how many came before.
func (j *Job) random() *rand.Rand {
	j.streams++
	return rand.New(rand.NewPCG(j.Seed, j.streams*goldenRatio))
}

// Emit reports a decision.
func (j *Job) Emit(kind EventKind, class int, c space.Config, evidence string) {
	if j.OnEvent != nil {
		j.OnEvent(Event{Kind: kind, Class: class, Config: c, Evidence: evidence})
	}
}

// Best returns an instance's best known cost, or NaN.
func (j *Job) Best(instance int) float64 {
	if j.BestKnown == nil {
		return math.NaN()
	}
	return j.BestKnown[instance]
}

// Losses prices the results of one block for a race.
func (j *Job) Losses(instance int, results []objective.Result) []float64 {
	return j.Objective.RaceLosses(results, j.Best(instance))
}

// behind is how much worse a is than b, as a share of the objective.
func (j *Job) behind(instance int, a, b objective.Result) float64 {
	return j.Objective.Gain(b, a, j.Best(instance))
}

// NewSeed draws a run's seed. It fits the 31 bits that any program takes.
func NewSeed(rng *rand.Rand) uint64 { return 1 + rng.Uint64N(math.MaxInt32) }
