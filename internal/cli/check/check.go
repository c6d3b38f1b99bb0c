// Package check is the gate for continuous integration. It answers two questions
// about a committed table: did the solver get worse, and has the table gone stale?
package check

import (
	"cmp"
	"context"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/base/version"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/gate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
)

// Request is a call of check.
type Request struct {
	Options   scenario.Options
	Table     string
	Tolerance Tolerance
	Budget    int // runs of each build; 0 is the baseline's, or else the default

	Record, Baseline string // files
	Against          string // the command of the old build
	Bare             bool   // the solver gets no parameters, and must choose the row's by itself
	Retune           int    // tuning runs; 0 asks nothing about staleness

	Proposal, JUnit, Markdown string // files to write
}

// session is one check at work.
type session struct {
	*problem.Problem
	request  Request
	console  *term.Console
	table    *table.Table
	policy   evaluate.Policy
	distinct []int // the instances, without copies
}

// Run does what the request asks and writes its files. A regression or a stale table is no error.
func Run(ctx context.Context, request Request, console *term.Console) (*Report, error) {
	if err := request.validate(); err != nil {
		return nil, err
	}
	var recorded *baseline
	var err error
	if request.Baseline != "" {
		if recorded, err = readBaseline(request.Baseline); err != nil {
			return nil, err
		}
	}
	s := &session{request: request, console: console}
	if err := s.load(ctx, recorded); err != nil {
		return nil, err
	}
	r := &Report{Table: request.Table, Tolerance: float64(request.Tolerance), Cutoff: s.Options.Cutoff}
	switch {
	case request.Record != "":
		err = s.record(ctx, r)
	case recorded != nil || request.Against != "":
		err = s.compare(ctx, r, recorded)
	}
	if err == nil && request.Retune > 0 && !r.Regressed() {
		r.Retune, err = s.retune(ctx)
	}
	if err != nil {
		return nil, err
	}
	r.conclude()
	return r, request.writeReports(r)
}

// load takes what the user left open from the baseline, or else from the table. A scenario speaks for itself.
func (s *session) load(ctx context.Context, recorded *baseline) (err error) {
	if s.table, err = table.Open(s.request.Table); err != nil {
		return err
	}
	if err := s.request.checkOutputs(s.table.Source); err != nil {
		return err
	}
	o, from := s.request.Options, cmp.Or(recorded, &baseline{})
	problem.TunedFor(&o, cmp.Or(from.Cutoff, s.table.Cutoff), cmp.Or(from.Kind, s.table.Kind), cmp.Or(from.Objective, s.table.Objective))
	if s.request.Options = o; o.Workers.Given && o.Workers.Value == 0 {
		return input.Usagef("--workers must be at least 1")
	}
	o.Families = nil // those are for --retune; the table may use any
	if s.Problem, err = problem.Load(ctx, o, s.console.Notef); err != nil {
		return err
	}
	seen := map[string]bool{}
	for i, in := range s.Instances {
		if !seen[in.Digest] {
			seen[in.Digest], s.distinct = true, append(s.distinct, i)
		}
	}
	if s.policy, err = evaluate.Apply(s.Problem, s.table); err != nil || !s.request.Bare {
		return err
	}
	return s.dropParameters()
}

func (s *session) newGate() gate.Gate {
	g := gate.Gate{Objective: s.Objective(s.Options.Cutoff), Tolerance: float64(s.request.Tolerance), Effort: s.counted()}
	for _, row := range s.table.Rows {
		g.Rows = append(g.Rows, row.Name)
	}
	return g
}

func (s *session) record(ctx context.Context, r *Report) error {
	p := s.freshPlan()
	all, err := s.execute(ctx, p, nil, nil)
	if err != nil {
		return err
	}
	if err := s.checkOld(p, all, "the solver"); err != nil {
		return err
	}
	b := s.describe(p.instances)
	for i, pairs := range all {
		for _, result := range pairs.Baseline {
			if !s.counted() {
				result.Effort = 0 // a time, which would change with every recording
			}
			b.Instances[i].add(result)
		}
	}
	if evaluate.Timed(s.Problem, s.Options.Cutoff) {
		b.Machine = version.CPU()
		s.console.Notef("note: these results depend on the machine's speed; where that varies, compare builds with --against")
	}
	text, err := b.encode()
	if err != nil {
		return err
	}
	r.Recorded, r.Runs = &Recording{File: s.request.Record, Instances: len(all), Detectable: s.newGate().Judge(all).Overall.Detectable}, p.runs()
	return writeFile(s.request.Record, text)
}

// checkOld refuses a reference that only fails, since every later build would pass against it.
func (s *session) checkOld(p plan, all []gate.Instance, who string) error {
	failed, first := 0, ""
	for _, pairs := range all {
		for _, result := range pairs.Baseline {
			if result.Broken() {
				failed, first = failed+1, cmp.Or(first, pairs.Name+": "+result.Note)
			}
		}
	}
	if failed == p.runs() {
		return input.Usagef("every run of %s failed, so there is nothing to compare with; mend it first. On %s", who, first)
	}
	if failed > 0 {
		s.console.Notef("warning: %d of the %d runs of %s failed, and only further failures will count. On %s", failed, p.runs(), who, first)
	}
	return nil
}

func (s *session) compare(ctx context.Context, r *Report, recorded *baseline) (err error) {
	p := s.freshPlan()
	if recorded != nil {
		if p, err = s.repeat(recorded); err != nil {
			return err
		}
	}
	var old run.Runner
	if s.request.Against != "" {
		if old, err = s.oldBuild(); err != nil {
			return err
		}
	}
	all, err := s.execute(ctx, p, old, recorded)
	if err != nil {
		return err
	}
	if r.Runs = p.runs(); old != nil {
		r.Runs *= 2
		err = s.checkOld(p, all, "the old build")
	} else {
		entries := recorded.byDigest()
		for place, instance := range p.instances {
			all[place].Baseline = entries[short(s.Instances[instance].Digest)].Results[:p.seeds]
		}
	}
	r.Judgement = new(s.newGate().Judge(all))
	r.Identical = !slices.ContainsFunc(all, func(p gate.Instance) bool {
		return !slices.EqualFunc(p.Baseline, p.Ours, func(a, b objective.Result) bool {
			return a.Status == b.Status && (!a.Solved() || a.Value == b.Value && (a.Effort == b.Effort || !s.counted()))
		})
	})
	if old == nil && !r.Identical && recorded.Machine != "" && recorded.Machine != version.CPU() {
		return input.Errorf(s.request.Baseline, 0, "these times were measured on another kind of machine: %s, and this is %s\n"+
			"Measure the old build again here with --against, or write the baseline again with --record", recorded.Machine, version.CPU())
	}
	for i, f := range r.Failures {
		instance := p.instances[f.Place]
		trial := run.Trial{Config: s.policy[instance], Instance: instance, Seed: s.seed(p, f.Place, f.Seed)}
		r.Failures[i].Command = s.Spec.ShellLine(run.Request{Trial: trial, Cutoff: s.Options.Cutoff})
	}
	return err
}

// repeat plans the baseline's runs, or as many of them as the budget allows.
func (s *session) repeat(recorded *baseline) (plan, error) {
	covered, err := s.match(s.request.Baseline, recorded)
	if err != nil {
		return plan{}, err
	}
	p := plan{covered, len(recorded.Instances[0].Results), recorded.Seed}
	if seed := s.request.Options.Seed; seed.Given && seed.Value != p.seed && s.request.Retune == 0 {
		s.console.Notef("note: --seed has no effect: the baseline's seeds are repeated")
	}
	if budget := s.request.Budget; budget > 0 && budget < p.runs() {
		p = s.newPlan(covered, budget, p.seeds, p.seed)
	} else if budget >= p.runs()+len(covered) {
		s.console.Notef("note: the baseline has only %s; for more, write it again with --record and this --budget", term.Count(p.runs(), "run"))
	}
	return p, nil
}

func (r Request) validate() error {
	switch {
	case r.Record == "" && r.Baseline == "" && r.Against == "" && r.Retune == 0:
		return input.Usagef("say what to do: --record FILE the first time, and --baseline FILE, --against COMMAND or --retune RUNS from then on")
	case r.Record != "" && (r.Baseline != "" || r.Against != ""):
		return input.Usagef("--record compares nothing; leave out --baseline and --against, or check first and then record")
	}
	return nil
}

// MaxBudget keeps a baseline well within the size of a text file that can be read.
const MaxBudget = 1_000_000
