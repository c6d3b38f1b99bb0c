package tuner

import (
	"errors"
	"fmt"
	"slices"

	"racetune/internal/objective"
	"racetune/space"
	"racetune/tuner/internal/classes"
	"racetune/tuner/internal/search"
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

	// Require bounds the means of Result.Measures. Each row's winner has met them in its own runs, if any has.
	Require []Limit
	// TradeOff names a measure to minimise too, or after a minus to maximise. Each row gets a Front.
	TradeOff string
	// StopAt, unless nil, ends the job once the mean Value of its answer is shown to be this or less.
	StopAt *float64
	// Stall, unless 0, begins the final race once so many runs have brought no clear gain.
	Stall int

	Deterministic bool // the seed makes no difference, so no run is repeated
	Capping       bool // stop hopeless runs early: by Trial.Cap for the Runtime goal, and else by Trial.Envelope
	Unordered     bool // use results as they arrive: no run holds up others, and no job repeats exactly

	// Work, unless 0, also bounds the sum of Result.Work. RunWork is then required: what a whole run is expected to take.
	Work, RunWork float64
	// Horizon is the effort of a whole run in the unit of Result.Progress. 0 takes it from Result.Work.
	Horizon float64

	// Start is run first. Start[0], or else the space's default, is the value
	// that a parameter keeps unless the runs speak against it.
	Start []space.Config
	// Baseline, unless nil, holds what the user had on each instance, where that is not Start[0].
	// A class keeps its commonest one unless another configuration is measured to be better.
	Baseline []space.Config
	Prior    []Run // earlier runs on the same instances; they do not count against Budget
	// Incumbent is an earlier answer to go on from, with When, Instances and Best.Config. Its rows
	// hold each instance once. Learned classes stay, unless the new runs find at least as many.
	Incumbent []Row

	// Folders, unless nil, numbers each instance's folder. Each gets runs, even if most instances cannot.
	Folders []int

	Classes  []int     // each instance's class, from 0; every class gets its own Row
	Features []Feature // learn the classes from these instead
	MaxRows  int       // the most rows to learn; 0 picks a default

	OnEvent func(Event) // called from within Ask, Tell and Done
}

func (o *Options) check() error {
	switch {
	case o.Space == nil:
		return errors.New("tuner: no space")
	case o.Instances < 1:
		return errors.New("tuner: no instances")
	case o.Budget < 1:
		return errors.New("tuner: the budget must be at least one run")
	case !(o.Work >= 0 && o.Horizon >= 0) || o.Work > 0 && !(o.RunWork > 0):
		return errors.New("tuner: the work and the horizon must not be negative, and a budget of work needs that of one run")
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
	case o.Folders != nil && len(o.Folders) != o.Instances:
		return fmt.Errorf("tuner: %d folder numbers for %d instances", len(o.Folders), o.Instances)
	case o.MaxRows < 0:
		return errors.New("tuner: the most rows is negative")
	case o.Strategy != Model && (len(o.Require) > 0 || o.TradeOff != "" || o.Stall != 0):
		return errors.New("tuner: limits, a trade-off and stopping on a stall need the strategy Model")
	case o.Stall < 0 || o.TradeOff != "" && (o.Stall > 0 || o.StopAt != nil):
		return errors.New("tuner: stopping early needs one objective, and a stall that is not negative")
	}
	for _, f := range o.Features {
		if (f.Numbers == nil) == (f.Texts == nil) || len(f.Numbers)+len(f.Texts) != o.Instances {
			return fmt.Errorf("tuner: feature %q needs either a number or a text for each of the %d instances", f.Name, o.Instances)
		}
	}
	return o.checkEarlier()
}

// checkEarlier checks what comes from an earlier job.
func (o *Options) checkEarlier() error {
	size := len(o.Space.Params())
	foreign := func(c space.Config) bool { return c.IsZero() || len(c.Unit()) != size }
	if slices.ContainsFunc(o.Start, foreign) {
		return errors.New("tuner: a start is not a configuration of the space")
	}
	if o.Baseline != nil && (len(o.Baseline) != o.Instances || slices.ContainsFunc(o.Baseline, func(c space.Config) bool { return !c.IsZero() && foreign(c) })) {
		return errors.New("tuner: the baseline needs a configuration of the space, or a zero one, for each instance")
	}
	for _, run := range o.Prior {
		if foreign(run.Config) {
			return errors.New("tuner: a prior run is not of a configuration of the space")
		}
		if run.Instance < 0 || run.Instance >= o.Instances {
			return fmt.Errorf("tuner: a prior run is on instance %d of %d", run.Instance, o.Instances)
		}
	}
	var placed []int
	for _, row := range o.Incumbent {
		if placed = append(placed, row.Instances...); foreign(row.Best.Config) || len(row.Instances) == 0 {
			return errors.New("tuner: an incumbent row needs instances and a configuration of the space")
		}
	}
	slices.Sort(placed)
	if n := len(placed); n > 0 && (n != o.Instances || placed[0] != 0 || placed[n-1] != n-1 || len(slices.Compact(placed)) != n) {
		return errors.New("tuner: the incumbent rows must hold each instance once")
	}
	return nil
}

// job checks the options, and hands them to the packages that do the work.
func (o *Options) job() (*classes.Job, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	j := &classes.Job{
		Job: search.Job{Space: o.Space, Window: o.Window, Seed: o.Seed, Strategy: o.Strategy, Objective: o.Objective,
			BestKnown: o.BestKnown, Deterministic: o.Deterministic, Capping: o.Capping, Unordered: o.Unordered, Horizon: o.Horizon,
			Folders: o.Folders, Start: o.Start, Require: o.Require, TradeOff: o.TradeOff},
		Instances: o.Instances, Budget: o.Budget, Prior: slices.Clone(o.Prior), Baseline: o.Baseline, Incumbent: o.Incumbent,
		Classes: o.Classes, Features: o.Features, MaxRows: o.MaxRows,
	}
	for i := range j.Prior {
		j.Prior[i].Result = objective.Sanitised(j.Prior[i].Result)
	}
	if err := j.Prepare(); err != nil {
		return nil, fmt.Errorf("tuner: %w", err)
	}
	return j, nil
}

// DefaultWindow is wide enough to keep eight workers busy at usual budgets, and
// narrow enough that a proposal misses only a small share of the evidence.
func DefaultWindow(budget int) int {
	const share, smallShare, usual, most = 50, 8, 12, 256
	return min(max(budget/share, min(budget/smallShare, usual), 2), most)
}
