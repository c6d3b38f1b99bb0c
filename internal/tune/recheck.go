package tune

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/run/outage"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/space"
	"racetune/tuner"
)

const (
	// So many stored runs of each program are made again on resuming, and so many must have moved.
	// If one has, the sample is widened, since a change may touch only a part of the space.
	rechecked, fewestMoved, widened = 4, 2, 16
	// A value has moved if it lies so many times further from its repeats than these from each other.
	movedSpreads = 10
	// A time must also have moved by this share, and by these seconds.
	movedShare, movedSeconds = 0.3, 0.1
	// So many failures in a row, of one cause, may have been an outage.
	shortestBurst = 3
)

// repeatRounds says how often a run that differs is made. Each round is spent only while it still looks moved.
var repeatRounds = []int{1, 2, 5}

// storedRun is a stored run that the job could ask for today.
type storedRun struct {
	run.Request
	objective.Result
	place int // in Study.Runs
}

// takeUp prepares the runs of outside programs. It makes a few stored runs again, since a program can change
// in ways that none of its files shows, and gives those that hold to the guard and the ledger.
func (j *job) takeUp(ctx context.Context) error {
	if len(j.Spec.Programs) == 0 {
		return j.reuseTests()
	}
	guard := outage.New(j.runner, j.console.Notef)
	j.runner = guard
	byFamily, err := j.readClaims(guard)
	if err != nil {
		return err
	}
	void, varies, err := j.recheckAll(ctx, byFamily)
	if errors.Is(err, outage.ErrBroken) && j.stage().Tested {
		j.console.Notef("warning: the stored runs could not be checked, as %v", err)
	} else if err != nil {
		return err
	}
	if void != nil {
		j.setup.Void = slices.Sorted(slices.Values(append(void, j.setup.Void...)))
		j.stage().Plan = "void" // which no plan is, so that another stage begins
		if err := j.study.SaveSetup(j.setup); err != nil {
			return err
		}
		if err := j.enterStage(); err != nil {
			return err
		}
		if _, err := j.readClaims(guard); err != nil {
			return err
		}
	}
	if varies && !j.stage().Tested { // it may keep a time limit of its own, and so follow the machine's speed
		return nil
	}
	return j.reuseTests()
}

// reuseTests lets the test runs of earlier stages answer for this one's, unless they are timed.
func (j *job) reuseTests() error {
	current, place := len(j.setup.Stages)-1, -1
	if current == 0 || j.timedTest() {
		return nil
	}
	for stored, err := range j.study.Runs() {
		if err != nil {
			return err
		}
		place++
		if _, void := slices.BinarySearch(j.setup.Void, place); !void && stored.Phase == study.Test && stored.Stage < current {
			j.journal.Add(stored)
		}
	}
	return nil
}

// readClaims fills a new ledger, and returns the stored runs of each program that hold. A stage that
// will be replayed enters its own runs as they come, so as to judge them as it did before.
func (j *job) readClaims(guard *outage.Guard) (map[string][]storedRun, error) {
	ledger, byFamily := evaluate.NewLedger(j.Problem), map[string][]storedRun{}
	instances, configs := map[string]int{}, map[string]space.Config{}
	for i, in := range j.Instances {
		instances[in.Digest] = i
	}
	place := -1
	for r, err := range j.study.Runs() {
		if err != nil {
			return nil, err
		}
		place++
		key := session.SettingsKey(r.Config)
		if _, seen := configs[key]; !seen {
			configs[key], _ = j.Spec.Space.Parse(r.Config) // zero, if it has left the space
		}
		config := configs[key]
		instance, known := instances[r.InstanceDigest]
		_, stale := slices.BinarySearch(j.setup.Stale, place)
		if !known || stale || config.IsZero() || r.Target != j.Spec.Identity(j.digests, config, instance) {
			if r.Claim.Checked() { // a solution stays one, whoever found it
				ledger.Add(claims.Run{Result: r.Result, Instance: r.InstanceDigest})
			}
			continue
		}
		request := run.Request{Trial: run.Trial{ID: r.Trial, Config: config, Instance: instance, Seed: r.Seed, Cap: r.Cap}, Cutoff: r.Cutoff}
		if r.Stage < len(j.setup.Stages)-1 || j.stage().Tuned {
			ledger.Add(j.claim(request, r.Result))
		}
		if family, _ := config.Split(); j.Spec.Programs[family] != nil {
			guard.Remember(request, r.Result)
			byFamily[family] = append(byFamily[family], storedRun{request, r.Result, place})
		}
	}
	j.setup.Claims = ledger
	return byFamily, nil
}

// stillHolding rechecks the runs of another study, and returns those that hold.
func (j *job) stillHolding(ctx context.Context, runs []tuner.Run) (holding []tuner.Run, _ error) {
	byFamily := map[string][]storedRun{}
	for place, r := range runs {
		if family, _ := r.Config.Split(); j.Spec.Programs[family] != nil {
			r.Instance = j.train[r.Instance]
			byFamily[family] = append(byFamily[family], storedRun{run.Request{Trial: r.Trial, Cutoff: j.Options.Cutoff}, r.Result, place})
		}
	}
	void, _, err := j.recheckAll(ctx, byFamily)
	for place, r := range runs {
		if _, found := slices.BinarySearch(void, place); !found {
			holding = append(holding, r)
		}
	}
	return holding, err
}

// recheckAll returns, in order, the places of the stored runs that turn out not to hold, and whether results vary by chance.
func (j *job) recheckAll(ctx context.Context, byFamily map[string][]storedRun) (void []int, varies bool, _ error) {
	for _, family := range slices.Sorted(maps.Keys(byFamily)) {
		stored := byFamily[family]
		changed, noisy, err := j.recheck(ctx, stored)
		if err != nil {
			return nil, false, err
		}
		if void, varies = append(void, changed...), varies || noisy; len(changed) < len(stored) {
			burst, err := j.recheckFailures(ctx, stored)
			if err != nil {
				return nil, false, err
			}
			void = append(void, burst...)
		}
	}
	slices.Sort(void)
	return void, varies, nil
}

// recheck is recheckAll for the runs of one program that worked.
func (j *job) recheck(ctx context.Context, stored []storedRun) (void []int, varies bool, _ error) {
	worked := slices.DeleteFunc(slices.Clone(stored), func(r storedRun) bool { return !r.Solved() || outage.Suspect(r.Result) })
	for _, size := range []int{rechecked, widened} {
		sample := spread(worked, size)
		findings, err := inParallel(ctx, sample, j.repeat)
		if varies = slices.Contains(findings, noisy); err != nil || varies || void == nil && !slices.Contains(findings, moved) {
			return nil, varies, err
		}
		for i, f := range findings {
			if f == moved && !slices.Contains(void, sample[i].place) {
				void = append(void, sample[i].place)
			}
		}
		if len(void) >= min(fewestMoved, len(sample)) {
			j.console.Notef("note: %d of %s, made again, now give another result. So the target has changed, though none of its files has, and its runs are made anew.",
				len(void), term.Count(len(sample), "stored run"))
			return places(stored), false, nil
		}
	}
	j.console.Notef("note: one stored run, made again, now gives another result, and no longer counts")
	return void, false, nil
}

// recheckFailures returns the places of a burst of failures, if these now work.
func (j *job) recheckFailures(ctx context.Context, stored []storedRun) ([]int, error) {
	burst := longestBurst(stored)
	results, err := inParallel(ctx, spread(burst, shortestBurst), func(ctx context.Context, r storedRun) (objective.Result, error) {
		return j.runner.Run(ctx, r.Request)
	})
	if err != nil || len(burst) == 0 || slices.ContainsFunc(results, outage.Suspect) {
		return nil, err
	}
	j.console.Notef("note: %s failed in a row, and those that were tried now work. That was an outage, so they are made anew.", term.Count(len(burst), "stored run"))
	return places(burst), nil
}

// finding is what became of a stored run that was made again.
type finding int

const (
	same  finding = iota
	moved         // its repeats agree on another result
	noisy         // they do not agree, so a difference says nothing
)

func (j *job) repeat(ctx context.Context, stored storedRun) (finding, error) {
	low, high, solved, failed := math.Inf(1), math.Inf(-1), false, false
	for _, n := range repeatRounds {
		results, err := inParallel(ctx, slices.Repeat([]run.Request{stored.Request}, n), j.runner.Run)
		if err != nil {
			return same, err
		}
		for _, r := range results {
			if solved, failed = solved || r.Solved(), failed || !r.Solved(); r.Solved() {
				low, high = min(low, r.Value), max(high, r.Value)
			}
		}
		gap := max(low-stored.Value, stored.Value-high)
		switch {
		case solved && failed || slices.ContainsFunc(results, objective.Result.Stopped): // a limit may be met by chance
			return noisy, nil
		case failed:
		case gap == 0 && low == high, j.Goal == objective.Runtime && gap < max(movedShare*max(stored.Value, high), movedSeconds):
			return same, nil
		case gap <= movedSpreads*(high-low):
			return noisy, nil
		}
	}
	return moved, nil
}

// longestBurst returns the most failures of one cause in a row, or nil if they are too few for an outage.
func longestBurst(stored []storedRun) (longest []storedRun) {
	start := 0
	for i, r := range stored {
		switch {
		case !outage.Suspect(r.Result):
			start = i + 1
		case outage.Cause(r.Result) != outage.Cause(stored[start].Result):
			start = i
		case i+1-start >= max(shortestBurst, len(longest)):
			longest = stored[start : i+1]
		}
	}
	return longest
}

// spread picks at most n runs, evenly from the last one back.
func spread(runs []storedRun, n int) (picked []storedRun) {
	n = min(n, len(runs))
	for i := range n {
		picked = append(picked, runs[len(runs)-1-i*len(runs)/n])
	}
	return picked
}

func places(runs []storedRun) (all []int) {
	for _, r := range runs {
		all = append(all, r.place)
	}
	return all
}

func inParallel[In, Out any](ctx context.Context, items []In, do func(context.Context, In) (Out, error)) ([]Out, error) {
	results := make([]Out, len(items))
	group, ctx := errgroup.WithContext(ctx)
	for i, item := range items {
		group.Go(func() (err error) {
			results[i], err = do(ctx, item)
			return err
		})
	}
	return results, group.Wait()
}
