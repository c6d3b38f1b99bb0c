// Package problem turns a command's arguments into what a job works on:
// instances, a parameter space, an objective and a way to run them.
package problem

import (
	"cmp"
	"context"
	"math"
	"os"
	"runtime/debug"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/target"
	"racetune/internal/scenario"
	"racetune/space"
)

// Notef tells the user something that is no result.
type Notef func(format string, args ...any)

// Problem is what is tuned, on what, and to which end.
type Problem struct {
	// Options are those given, then the scenario's, then the defaults of
	// Families, Kind, the cutoffs, Objective and Seed.
	Options scenario.Options
	// Scenario is empty if the user named instances.
	Scenario  scenario.Scenario
	Instances []Instance
	Space     *space.Space // the one to tune, which can be narrower than Spec.Space
	Spec      *target.Spec
	Cache     *target.Cache
	Goal      objective.Goal
	Penalty   float64

	notef Notef
}

// Load reads all that the options name. Every fault in it shows here, before any run.
func Load(ctx context.Context, options scenario.Options, notef Notef) (*Problem, error) {
	p := &Problem{Options: options, notef: notef, Spec: &target.Spec{Programs: map[string]*program.Spec{}}}
	if err := p.readScenario(); err != nil {
		return nil, err
	}
	if err := p.checkClient(); err != nil {
		return nil, err
	}
	if p.Options.Memory > 0 {
		debug.SetMemoryLimit(p.Options.Memory)
	}
	p.Cache = target.NewCache(p.Options.Memory)
	if err := p.readInstances(ctx); err != nil {
		return nil, err
	}
	for _, step := range []func() error{p.readFeatures, p.readBestKnown, p.chooseFamilies, p.checkInstancePassed, p.chooseCutoffs, p.chooseObjective} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	p.Options.Seed = cmp.Or(p.Options.Seed, scenario.Seed{Given: true, Value: 1})
	p.Spec.Runtime, p.Spec.Maximise = p.Goal == objective.Runtime, p.Scenario.Maximise
	for _, path := range p.Options.Depends {
		p.Spec.Depends = append(p.Spec.Depends, absolute(p.Options.Path(path)))
	}
	for _, in := range p.Instances {
		if !p.Spec.Runtime {
			in.Goal = 0 // the best known cost may be beaten
		}
		if p.Spec.IsFunction() && p.Scenario.NoInstances {
			in.Argument = ""
		}
		p.Spec.Instances = append(p.Spec.Instances, in.Instance)
	}
	return p, nil
}

// IsScenario reports whether a path of the command line is a scenario, not an instance or a folder.
func IsScenario(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && !formulaName.MatchString(path) && scenario.Is(path)
}

func (p *Problem) readScenario() error {
	o := &p.Options
	at := slices.IndexFunc(o.Paths, func(path string) bool { return IsScenario(o.Path(path)) })
	if at < 0 {
		return nil
	}
	if len(o.Paths) > 1 {
		return input.Errorf(o.Paths[at], 0, "this is a scenario, which names its own instances; give it as the only path")
	}
	s, err := scenario.Load(o.Path(o.Paths[0]), o.Dir)
	if err != nil {
		return err
	}
	for _, note := range s.Notes {
		p.notef("note: %s", note)
	}
	p.Scenario = *s
	p.Scenario.NoInstances = s.NoInstances && len(o.Test) == 0
	o.Fill(s.Options)
	return nil
}

// Foreign reports whether the job was written for irace or SMAC.
func (p *Problem) Foreign() bool {
	return p.Scenario.Path != "" && p.Scenario.Dialect != scenario.Native
}

func (p *Problem) chooseCutoffs() error {
	o := &p.Options
	if len(p.Spec.Programs) == 0 {
		o.Cutoff = cmp.Or(o.Cutoff, p.defaultCutoff())
	}
	o.TestCutoff = cmp.Or(o.TestCutoff, o.Cutoff)
	for _, c := range []run.Cutoff{o.Cutoff, o.TestCutoff} {
		if len(p.Spec.Programs) > 0 && c.Unit != run.Seconds && (len(p.Builtin()) > 0 || !c.IsZero()) {
			return input.Usagef("an outside program needs a cutoff in seconds, such as --cutoff 2s")
		}
	}
	return nil
}

// defaultCutoff gives a run the time to visit each literal of a typical instance many times.
func (p *Problem) defaultCutoff() run.Cutoff {
	const least, ticksPerLiteral = 5e7, 300
	var literals []float64
	for _, in := range p.Instances {
		literals = append(literals, float64(in.Shape.Clauses)*in.Shape.MeanLength)
	}
	slices.Sort(literals)
	ticks := max(least, ticksPerLiteral*literals[len(literals)/2])
	step := math.Pow10(int(math.Log10(ticks)))
	return run.Cutoff{Amount: math.Round(ticks/step) * step, Unit: run.Ticks}
}

func (p *Problem) chooseObjective() error {
	o := &p.Options
	p.Goal, p.Penalty = p.Scenario.Goal, p.Scenario.Penalty
	switch {
	case o.Objective == scenario.Anytime:
		return p.chooseAnytime()
	case o.Objective == "score":
		p.Goal = objective.Score
	case o.Objective == "time":
		p.Goal = objective.Runtime
	case o.Objective == "cost" && p.CostMayBeNoTime():
		p.Goal, p.Penalty = objective.Mean, 0
	case o.Objective == "cost" && p.Goal != objective.Mean:
		p.Goal = objective.Quality
	}
	o.Objective = string(p.Goal.Basis())
	if p.Scenario.Maximise && o.Objective != "cost" {
		return input.Usagef("the scenario maximises its result, so the objective cannot be %s", o.Objective)
	}
	if p.Goal != objective.Runtime {
		return nil
	}
	p.Penalty = cmp.Or(p.Penalty, objective.DefaultPenalty)
	var unknown []string
	for _, in := range p.Instances {
		if !in.HasBest && !p.isSAT(in) {
			unknown = append(unknown, in.Name)
		}
	}
	if len(unknown) > 0 && len(p.Builtin()) > 0 {
		return input.Usagef("--objective time needs a cost to reach on %s; give --best-known FILE, or --kind sat if the cost is 0", term.Some(unknown))
	}
	return nil
}

// chooseAnytime needs every run's progress, and a length of run over which to take the area.
func (p *Problem) chooseAnytime() error {
	p.Goal, p.Penalty, p.Spec.Anytime = objective.Quality, 0, true
	for _, spec := range p.Spec.Programs {
		if !spec.ShowsProgress() {
			return input.Usagef("the objective anytime needs the costs that a program prints on its way; give its scenario a `progress` pattern")
		}
		if !spec.CountsEffort() && p.Options.Cutoff.IsZero() {
			return input.Usagef("the objective anytime needs a cutoff, such as --cutoff 10s, or a `progress` pattern with the group effort")
		}
	}
	return nil
}

// CostMayBeNoTime reports whether the objective is the run time only on the assumption that
// an irace runner prints it as its cost. A boundPar above 1 says that the cost is in the unit of the bound.
func (p *Problem) CostMayBeNoTime() bool {
	return p.Goal == objective.Runtime && mayBeNoTime(&p.Scenario)
}

func mayBeNoTime(s *scenario.Scenario) bool {
	return s.Dialect == scenario.Irace && s.Goal == objective.Runtime && s.Penalty == 1
}

// MinimiseCost replaces an objective of run time by the mean cost.
func (p *Problem) MinimiseCost() {
	p.Goal, p.Penalty, p.Spec.Runtime, p.Options.Objective = objective.Mean, 0, false, string(objective.ByCost)
}

// Objective is what is minimised under a cutoff.
func (p *Problem) Objective(c run.Cutoff) objective.Objective {
	return program.Objective(p.Spec.Programs, p.Goal, c.Amount, p.Penalty)
}

// Repeats reports whether a run can be expected to give the same result again.
// It cannot where racetune itself measures or limits the time.
func (p *Problem) Repeats() bool {
	for _, spec := range p.Spec.Programs {
		if slices.Contains([]program.Protocol{program.CPUTime, program.SAT, program.MaxSAT}, spec.Protocol) {
			return false
		}
	}
	return p.Options.Cutoff.Unit != run.Seconds || len(p.Builtin()) == 0
}

// Local returns a runner on this machine.
func (p *Problem) Local() run.Runner {
	if p.Spec.IsFunction() {
		return p.Options.Client(p.Spec, p.Options.Workers.Value)
	}
	return p.Spec.Exclusive(target.Open(p.Spec, p.Cache, p.Options.Workers.Value))
}

// TunedFor fills in what the user left open from what a table was tuned for. A scenario speaks for itself,
// except that one of irace cannot say whether its cost is a time.
func TunedFor(o *scenario.Options, cutoff run.Cutoff, kind, goal string) {
	if IsScenario(o.Paths[0]) {
		if s, err := scenario.Load(o.Path(o.Paths[0]), o.Dir); err == nil && mayBeNoTime(s) && goal == string(objective.ByCost) {
			o.Objective = cmp.Or(o.Objective, goal)
		}
		if goal == scenario.Anytime {
			o.Objective = cmp.Or(o.Objective, goal)
		}
		return
	}
	o.Cutoff, o.Kind = cmp.Or(o.Cutoff, cutoff), cmp.Or(o.Kind, kind)
	if goal != string(objective.ByTime) || o.BestKnown != "" || o.Kind == "sat" { // a time needs a cost to reach
		o.Objective = cmp.Or(o.Objective, goal)
	}
}
