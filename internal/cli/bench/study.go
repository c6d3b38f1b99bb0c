package bench

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/run/outage"
	"racetune/internal/study"
	"racetune/internal/study/session"
)

// plan gives an instance the same seeds whatever is added to the study.
func (j *job) plan() evaluate.Plan {
	return evaluate.Plan{
		Instances: j.instances, Seeds: j.request.Seeds, Cutoff: j.Options.Cutoff, Progress: j.console.ShowRuns,
		Claims: evaluate.NewLedger(j.Problem),
		Seed: func(place, n int) uint64 {
			return run.Seed("bench", j.Options.Seed.String(), j.Instances[j.instances[place]].Digest, strconv.Itoa(n))
		},
	}
}

func (j *job) run(ctx context.Context) (_ *Outcome, err error) {
	digests, err := j.Spec.Digests()
	if err != nil {
		return nil, err
	}
	s, err := session.Open(j.dir)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	journal, plan := session.NewJournal(s, j.Spec, digests), j.plan()
	setup, err := j.describe(plan)
	if err != nil {
		return nil, err
	}
	wanted := j.ask(setup.Bench, journal, plan)
	if err := cmp.Or(recall(s, setup, journal, wanted), s.SaveSetup(setup)); err != nil {
		return nil, err
	}
	j.announce()

	stored := journal.Size()
	window := min(len(j.instances)*plan.Seeds*len(j.solvers), evaluate.Queued)
	runner, release, err := j.request.Remote.Connect(ctx, j.Problem, j.request.Workers, j.dir, window, j.console.Notef)
	if err != nil {
		return nil, err
	}
	defer func() { release(err == nil) }()
	if len(j.Spec.Programs) > 0 {
		runner = outage.New(runner, j.console.Notef)
	}
	entrants := make([]evaluate.Entrant, len(j.solvers))
	for i, solver := range j.solvers {
		entrants[i].Policy = solver.policy
	}
	j.console.Begin("running", 0)
	m, err := evaluate.Run(ctx, j.Problem, journal.Runner(study.Benchmark, 0, runner), plan, entrants...)
	j.console.End()
	if err != nil {
		return nil, err
	}
	if 0 < stored && stored < m.Runs && evaluate.Timed(j.Problem, plan.Cutoff) {
		j.console.Notef("note: %d of the %d runs are from an earlier call. Their times compare only if the machine is the same.", stored, m.Runs)
	}
	j.printFailures(m)
	setup.Bench.Finished = true
	return &Outcome{Results: j.summarise(m), Runs: m.Runs, NewRuns: m.Runs - stored, Dir: j.dir, columns: j.request.Columns}, s.SaveSetup(setup)
}

func (j *job) describe(plan evaluate.Plan) (*study.Setup, error) {
	r := j.request
	setup, err := session.Describe(j.Problem, r.Options, j.dir)
	if err != nil {
		return nil, err
	}
	setup.Bench = &study.Bench{Solvers: r.Solvers, Seeds: r.Seeds, Columns: r.Columns, HeldOut: r.HeldOut, Classes: j.classes.names}
	setup.Space, setup.Claims = j.Spec.Space, plan.Claims
	if kept, o := &setup.Settings, j.Options; j.Scenario.Path == "" { // a scenario goes on speaking for itself
		kept.Cutoff, kept.Kind, kept.Objective = o.Cutoff, o.Kind, o.Objective
	}
	for i := range setup.Instances {
		setup.Instances[i].Row = j.classes.of[i]
	}
	return setup, nil
}

// ask notes in b what each solver runs, and returns how often the plan needs each run: more than once only for copies of an instance.
func (j *job) ask(b *study.Bench, journal *session.Journal, plan evaluate.Plan) map[session.Key]int {
	wanted := map[session.Key]int{}
	b.Asked = map[string][]int{}
	for s, solver := range j.solvers {
		b.Names = append(b.Names, solver.name)
		for place, i := range j.instances {
			r := journal.Describe(study.Benchmark, run.Request{Trial: run.Trial{Config: solver.policy[i], Instance: i}, Cutoff: plan.Cutoff})
			if purpose := study.Purpose(r); !slices.Contains(b.Asked[purpose], s) {
				b.Asked[purpose] = append(b.Asked[purpose], s)
			}
			for n := 0; n < plan.Seeds && !j.shares(s, i); n++ {
				r.Seed = plan.Seed(place, n)
				wanted[session.KeyOf(r)]++
			}
		}
	}
	return wanted
}

// shares reports whether an earlier solver runs the same on an instance, so that its runs serve both.
func (j *job) shares(s, instance int) bool {
	return slices.ContainsFunc(j.solvers[:s], func(other *solver) bool { return other.policy[instance].Key() == j.solvers[s].policy[instance].Key() })
}

// recall gives the journal the stored runs that are wanted, and marks the others as stale. The failures of a program that
// had never worked are void, since the cause usually lies outside the files that racetune can watch.
func recall(s *study.Study, setup *study.Setup, journal *session.Journal, wanted map[session.Key]int) error {
	previous, err := s.Setup()
	if err != nil || previous == nil {
		return err
	}
	worked := map[string]bool{}
	for r, err := range s.Runs() {
		if err != nil {
			return err
		}
		worked[r.Target] = worked[r.Target] || r.Status != objective.Crashed
	}
	place := 0
	for r, err := range s.Runs() {
		if err != nil {
			return err
		}
		_, void := slices.BinarySearch(previous.Void, place)
		if void = void || !worked[r.Target]; void {
			setup.Void = append(setup.Void, place)
		}
		if key := session.KeyOf(r); !void && wanted[key] > 0 {
			wanted[key]--
			journal.Add(r)
		} else {
			setup.Stale = append(setup.Stale, place)
		}
		if place++; setup.Claims != nil && r.Claim.Checked() { // a solution stays one, whoever found it
			setup.Claims.Add(claims.Run{Result: r.Result, Instance: r.InstanceDigest})
		}
	}
	return nil
}
