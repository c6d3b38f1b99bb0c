// Package search tunes one class of instances: it proposes configurations, caps their runs, and races the best.
package search

import (
	"slices"

	"racetune/internal/base/enum"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
)

// A Search tunes one class of instances.
type Search interface {
	// Next returns a trial without its ID. left is how many more trials this search will be asked
	// for, this one included; it may change at any time. The search ends with a race as left runs
	// out. False means that it waits for a result or, with none pending, has nothing left to learn.
	Next(left int) (run.Trial, bool)
	// Observe takes a run on one of the search's instances. A run that it did
	// not ask for is evidence like any other.
	Observe(r Run)
	// Row is the answer so far, without When. It does not affect later trials.
	Row() Row
}

// A Run is a trial with its result.
type Run struct {
	run.Trial
	objective.Result
}

// A Class says what one search is about.
type Class struct {
	Number    int   // for rows and events
	Instances []int // indices into the job's instances
	// Baseline is what the user had, or zero. It stays unless another is measured to be better.
	Baseline space.Config
	Starts   []space.Config // run first
	// Incumbents were the answer for these instances so far. They get a place in the final race.
	Incumbents []space.Config
	Evidence   []Run // earlier runs; those on other instances are ignored
}

func (c *Class) ownEvidence() []Run {
	own := make(map[int]bool, len(c.Instances))
	for _, instance := range c.Instances {
		own[instance] = true
	}
	return slices.DeleteFunc(slices.Clone(c.Evidence), func(r Run) bool { return !own[r.Instance] })
}

func (c *Class) startEntries() []entry { return entriesFor(slices.Concat(c.presets(), c.Incumbents)) }

// Strategy is the way in which configurations are proposed.
type Strategy int

// The strategies. Race and Random are baselines.
const (
	Model  Strategy = iota // a model of all runs proposes, and a race decides
	Race                   // iterated racing that samples near the survivors
	Random                 // uniform samples, raced
)

var strategyNames = []string{"model", "race", "random"}

func (s Strategy) String() string { return enum.Name(strategyNames, int(s)) }

// MarshalText returns the strategy's name.
func (s Strategy) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (s *Strategy) UnmarshalText(text []byte) error {
	return enum.Parse(s, "strategy", strategyNames, text)
}

// NewSearch starts a search of the job's strategy.
func (j *Job) NewSearch(c Class) Search {
	if j.Limited() {
		return newLimited(j, c)
	}
	if j.Strategy == Model {
		return newGuided(j, c)
	}
	return newIterated(j, c)
}

// presets lists the baseline, if there is one, and then the starts.
func (c *Class) presets() []space.Config {
	if c.Baseline.IsZero() {
		return c.Starts
	}
	return append([]space.Config{c.Baseline}, c.Starts...)
}
