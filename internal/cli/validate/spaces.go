package validate

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/spell"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
	"racetune/internal/tune"
	"racetune/space"
	"racetune/space/irace"
	"racetune/space/pcs"
)

// Counts is the size of a space. Parameters includes fixed ones, and Conditional counts written conditions.
type Counts struct {
	Parameters  int `json:"parameters"`
	Conditional int `json:"conditional"`
	Forbidden   int `json:"forbidden"`
}

// Job is what a scenario asks for.
type Job struct {
	Dialect       string `json:"dialect"`
	Objective     string `json:"objective"`
	Cutoff        string `json:"cutoff,omitempty"`
	Budget        string `json:"budget,omitempty"`
	Capping       bool   `json:"capping"`
	Deterministic bool   `json:"deterministic"`
	TestInstances int    `json:"test_instances,omitempty"`

	paths []string
}

// Family is one space with a sample call.
type Family struct {
	Name      string        `json:"name,omitempty"`
	Space     []space.Param `json:"space"`
	Forbidden []string      `json:"forbidden,omitempty"`
	// Command is a whole call if the file names a program, and else the arguments alone.
	Command []string `json:"command"`

	shellLine string
}

func (r *Report) readParameters(path string, options irace.Options) error {
	file, err := irace.Read(path, options)
	if err != nil {
		return err
	}
	r.Notes = file.Notes
	return r.describeSpace("an irace parameter file", file.Space, scenario.IraceSwitches(file))
}

func (r *Report) readPCS() error {
	s, err := pcs.Read(r.File)
	if err != nil {
		return err
	}
	return r.describeSpace("a PCS file", s, []spell.Switch{{Template: "-{name} {value}"}})
}

func (r *Report) describeSpace(what string, s *space.Space, switches []spell.Switch) error {
	family, config, err := r.addFamily("", s, nil)
	family.Command = spell.Args(switches, config.Settings())
	family.shellLine = shellquote.Join(family.Command...)
	r.Summary = what + " with " + r.describe()
	return err
}

func (c *Counts) describe() string {
	return fmt.Sprintf("%s (%d conditional) and %s",
		term.Count(c.Parameters, "parameter"), c.Conditional, term.Count(c.Forbidden, "forbidden rule"))
}

// addFamily counts a space, and returns the first of the starts, its default or else a sample.
func (r *Report) addFamily(name string, s *space.Space, starts [][]space.Setting) (*Family, space.Config, error) {
	r.Families = append(r.Families, Family{Name: name, Space: s.Params(), Forbidden: s.Forbidden()})
	family := &r.Families[len(r.Families)-1]
	r.Counts = cmp.Or(r.Counts, &Counts{})
	r.Parameters, r.Forbidden = r.Parameters+len(family.Space), r.Forbidden+len(family.Forbidden)
	for _, p := range family.Space {
		if p.When != "" {
			r.Conditional++
		}
	}
	for _, start := range slices.Concat(starts, [][]space.Setting{nil}) {
		if c, err := s.Parse(start); err == nil {
			return family, c, nil
		}
	}
	c, err := s.Sample(rand.New(rand.NewPCG(1, 1)))
	if err != nil {
		return family, c, input.Errorf(r.File, 0, "%w", err)
	}
	return family, c, nil
}

func (r *Report) readScenario() error {
	s, err := scenario.Load(r.File, "")
	if err != nil {
		return err
	}
	if s.Options.Features != "" {
		if _, err := features.ReadCSV(s.Options.Features); err != nil {
			return err
		}
	}
	r.Notes, r.Instances, r.Configurations, r.Counts = s.Notes, len(s.Train), len(s.Start), &Counts{}
	r.Job = &Job{
		Dialect: s.Dialect, Objective: describeGoal(s), Cutoff: s.Options.Cutoff.String(), Budget: describeBudget(s.Options.Budget),
		Capping: s.Capping, Deterministic: s.Deterministic, TestInstances: len(s.Test), paths: s.Paths,
	}
	if len(s.Train) > 0 { // where the instances are at hand, the job's own split counts
		if train, test, err := tune.Split(context.Background(), scenario.Options{Paths: []string{r.File}}); err == nil {
			r.Instances, r.TestInstances = train, test
		}
	}
	call := program.Call{ConfigID: 1, Input: run.Instance{Argument: "INSTANCE"}, Runtime: s.Goal == objective.Runtime}
	call.Seed, call.Cutoff = 1, s.Options.Cutoff
	if len(s.Train) > 0 {
		call.Input = s.Train[0].Input()
	}
	for _, f := range s.Families {
		var family *Family
		if family, call.Config, err = r.addFamily(f.Name, f.Space, s.Start); err != nil {
			return err
		}
		if f.Program != nil {
			family.Command, family.shellLine = f.Program.Command(call), f.Program.ShellLine(call)
			continue
		}
		family.Command = []string{"racetune", "solve", call.Input.Argument, "--family", f.Name}
		for _, setting := range call.Config.Settings() {
			family.Command = append(family.Command, "--set", setting.Name+"="+setting.Value)
		}
		family.shellLine = shellquote.Join(family.Command...)
	}
	r.Summary = "a scenario in " + strings.Replace(s.Dialect, scenario.SMAC, "SMAC", 1) + "'s format with " + r.describe()
	return nil
}

func describeGoal(s *scenario.Scenario) string {
	direction := "low"
	if s.Maximise {
		direction = "high"
	}
	switch s.Goal {
	case objective.Runtime:
		return fmt.Sprintf("low mean run time, PAR%g", cmp.Or(s.Penalty, 10))
	case objective.Mean:
		return direction + " mean cost"
	case objective.Score:
		return "high anytime score"
	default:
		return direction + " cost, each instance counting alike"
	}
}

func describeBudget(b scenario.Budget) string {
	var limits []string
	if b.Runs > 0 {
		limits = append(limits, term.Count(b.Runs, "run"))
	}
	if b.Wall > 0 {
		limits = append(limits, b.Wall.String()+" on the clock")
	}
	if b.Ticks > 0 {
		limits = append(limits, scenario.Budget{Ticks: b.Ticks}.String())
	}
	if b.TargetTime > 0 {
		limits = append(limits, b.TargetTime.String()+" of the target's time")
	}
	return strings.Join(limits, " or ")
}
