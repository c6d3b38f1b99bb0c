package tuner

import (
	"errors"
	"fmt"
	"slices"

	"racetune/space"
)

// Options describe a tuning job. Space, Instances and Budget are required.
type Options struct {
	Space     *space.Space
	Instances int // how many there are; a Trial names one by its index
	Budget    int // runs
	// Window is the number of runs in flight. It is part of the experiment: a
	// different window gives different trials. The default follows Budget.
	Window    int
	Seed      uint64
	Strategy  Strategy
	Objective Objective
	BestKnown []float64 // each instance's best known cost, or NaN; for the Score goal

	Deterministic bool // the seed makes no difference, so no run is repeated
	Capping       bool // with the Runtime goal, set Trial.Cap to stop hopeless runs early
	Unordered     bool // use results as they arrive: no run holds up others, and no job repeats exactly

	// Start is run first. Start[0], or else the space's default, is the value
	// that a parameter keeps unless the runs speak against it.
	Start []space.Config
	Prior []Run // earlier runs on the same instances; they do not count against Budget

	Classes  []int     // each instance's class, from 0; every class gets its own Row
	Features []Feature // learn the classes from these instead
	MaxRows  int       // the most rows to learn; 0 picks a default

	OnEvent func(Event) // called from within Ask, Tell and Done
}

// Strategy is the way in which configurations are proposed.
type Strategy int

// The strategies. Race and Random are baselines.
const (
	Model  Strategy = iota // a model of all runs proposes, and a race decides
	Race                   // iterated racing that samples near the survivors
	Random                 // uniform samples, raced
)

var strategyNames = []string{"model", "race", "random"}

func (s Strategy) String() string { return nameOf(strategyNames, int(s)) }

// MarshalText returns the strategy's name.
func (s Strategy) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (s *Strategy) UnmarshalText(text []byte) error {
	return parseName(s, "strategy", strategyNames, text)
}

// Goal is the way in which results on different instances add up.
type Goal int

// The goals.
const (
	Quality Goal = iota // low values; every instance counts alike, whatever its scale
	Mean                // a low mean of the values as they are
	Score               // a high mean of (best known cost + 1) / (cost + 1)
	Runtime             // a low mean time; a run that does not finish costs Penalty cutoffs
)

var goalNames = []string{"quality", "mean", "score", "runtime"}

func (g Goal) String() string { return nameOf(goalNames, int(g)) }

// MarshalText returns the goal's name.
func (g Goal) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (g *Goal) UnmarshalText(text []byte) error { return parseName(g, "goal", goalNames, text) }

// An Objective says what is minimised.
type Objective struct {
	Goal    Goal
	Cutoff  float64 // for Runtime: the longest run, in the unit of Result.Value
	Penalty float64 // for Runtime: the k of PAR-k; 0 means 10
}

// A Feature is one named property of every instance: Numbers or Texts.
type Feature struct {
	Name    string
	Numbers []float64 // NaN where missing
	Texts   []string  // "" where missing
}

func (o *Options) check() error {
	switch {
	case o.Space == nil:
		return errors.New("tuner: no space")
	case o.Instances < 1:
		return errors.New("tuner: no instances")
	case o.Budget < 1:
		return errors.New("tuner: the budget must be at least one run")
	case o.Window < 0:
		return errors.New("tuner: the window is negative")
	case o.Strategy < Model || o.Strategy > Random:
		return fmt.Errorf("tuner: the strategy is %v", o.Strategy)
	case o.Objective.Goal < Quality || o.Objective.Goal > Runtime:
		return fmt.Errorf("tuner: the goal is %v", o.Objective.Goal)
	case o.BestKnown != nil && len(o.BestKnown) != o.Instances:
		return fmt.Errorf("tuner: %d best known costs for %d instances", len(o.BestKnown), o.Instances)
	case o.Classes != nil && len(o.Classes) != o.Instances:
		return fmt.Errorf("tuner: %d class numbers for %d instances", len(o.Classes), o.Instances)
	}
	size := len(o.Space.Params())
	foreign := func(c space.Config) bool { return c.IsZero() || len(c.Unit()) != size }
	if slices.ContainsFunc(o.Start, foreign) {
		return errors.New("tuner: a start is not a configuration of the space")
	}
	for _, run := range o.Prior {
		if foreign(run.Config) {
			return errors.New("tuner: a prior run is not of a configuration of the space")
		}
		if run.Instance < 0 || run.Instance >= o.Instances {
			return fmt.Errorf("tuner: a prior run is on instance %d of %d", run.Instance, o.Instances)
		}
	}
	return nil
}

// defaultWindow is wide enough to keep eight workers busy at usual budgets, and
// narrow enough that a proposal misses only a small share of the evidence.
func defaultWindow(budget int) int { return min(max(budget/50, min(budget/8, 12), 2), 256) }
