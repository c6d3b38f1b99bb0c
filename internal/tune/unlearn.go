package tune

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/study"
	"racetune/space"
	"racetune/tuner"
)

// A tuner cannot take a result back. So when later runs refute one that it was told, it is
// stopped, and a new one starts from the corrected runs and from its rows.

const (
	// The evidence is reviewed whenever it has grown by one part in so many, which bounds the new starts.
	reviewGrowth = 4
	// Within the last of so many parts of the budget no new tuner starts, as it could not finish its race.
	lastPart = 4
)

var errUnlearn = errors.New("the tuner was told results that no longer stand")

// A witness is a run as it ended, with the status under which the tuner knows it.
type witness struct {
	tuner.Run
	told objective.Status
}

// claim describes a run to the ledger.
func (j *job) claim(request run.Request, result objective.Result) claims.Run {
	key := request.Config.Key()
	return claims.Run{
		Result: result, Instance: j.Instances[request.Instance].Digest, Cutoff: request.Cutoff.Amount,
		Trusted: slices.ContainsFunc(j.baselines, func(b baseline) bool { return b.policy[request.Instance].Key() == key }),
	}
}

// requestOf turns a tuner's trial, whose instance is a place in train, into a request.
func (t *tuning) requestOf(trial tuner.Trial) run.Request {
	trial.Instance = t.train[trial.Instance]
	return run.Request{Trial: trial, Cutoff: t.Options.Cutoff}
}

// claimOf is claim for a judgement, which does not ask who made the run.
func (t *tuning) claimOf(r tuner.Run) claims.Run {
	return claims.Run{Result: r.Result, Instance: t.Instances[t.train[r.Instance]].Digest, Cutoff: t.Options.Cutoff.Amount}
}

// learn drives tuners from some earlier runs, until one ends with winners whose runs all stand.
func (t *tuning) learn(ctx, timed context.Context, runner run.Runner, earlier []tuner.Run) error {
	ledger := t.setup.Claims
	if ledger == nil {
		if err := t.newTuner(earlier, nil); err != nil {
			return err
		}
		return t.drive(timed, t.window(), func(ctx context.Context, trial tuner.Trial) (objective.Result, error) {
			trial.ID += t.first
			return runner.Run(ctx, t.requestOf(trial))
		}, nil)
	}
	for _, r := range earlier {
		ledger.Add(t.claim(t.requestOf(r.Trial), r.Result))
		t.evidence = append(t.evidence, witness{Run: r})
	}
	var incumbent []tuner.Row
	for {
		corrected := make([]tuner.Run, len(t.evidence))
		for i, w := range t.evidence {
			corrected[i] = tuner.Run{Trial: w.Trial, Result: ledger.Judge(t.claimOf(w.Run))}
			t.evidence[i].told = corrected[i].Status
		}
		if err := t.newTuner(corrected, incumbent); err != nil {
			return err
		}
		err := t.driveReviewed(timed, runner)
		if spent := err == nil || ctx.Err() == nil && errors.Is(err, timed.Err()); spent {
			if err := t.examineWinners(ctx); err != nil {
				return err
			}
			if !t.misled(t.winners()) {
				t.printCaveats()
				return err
			}
		} else if !errors.Is(err, errUnlearn) {
			return err
		}
		if incumbent == nil {
			t.console.Notef("note: some results no longer stand against later runs, so the search goes on from the corrected ones")
		}
		incumbent = t.soundRows()
	}
}

// review is the state of one tuner's runs. For a target that repeats, they enter the ledger in the order
// of their trials, so that every judgement, and with it the table, is the same on any number of workers.
type review struct {
	*tuning
	mu      sync.Mutex
	turns   map[int]chan struct{} // each is closed when the trials before it have entered
	started int                   // the trials that have begun
	limit   int                   // the trials that this tuner may make
	due     int                   // the amount of evidence at the next review
	last    int                   // the trial from which on no new tuner starts
}

func (t *tuning) driveReviewed(ctx context.Context, runner run.Runner) error {
	left := t.meter.total() - t.first
	r := &review{tuning: t, turns: map[int]chan struct{}{}, limit: math.MaxInt, last: left - left/lastPart}
	close(r.turn(0))
	// A result that waits for its turn must not keep another run from starting.
	slots, window := semaphore.NewWeighted(int64(t.window())), t.tuner.Window()
	return t.drive(ctx, window, func(ctx context.Context, trial tuner.Trial) (objective.Result, error) {
		id := trial.ID
		if !r.admit(id) {
			<-ctx.Done()
		}
		if err := slots.Acquire(ctx, 1); err != nil {
			return objective.Result{}, err
		}
		trial.ID += t.first
		result, err := runner.Run(ctx, t.requestOf(trial))
		slots.Release(1)
		if err != nil {
			return result, err
		}
		if !t.unordered() {
			select {
			case <-r.turn(id):
				defer close(r.turn(id + 1))
			case <-ctx.Done():
				return result, ctx.Err()
			}
		}
		return r.enter(ctx, id, window, tuner.Run{Trial: trial, Result: result})
	}, r.stopAtLimit)
}

func (r *review) turn(id int) chan struct{} {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.turns[id] == nil {
		r.turns[id] = make(chan struct{})
	}
	return r.turns[id]
}

func (r *review) admit(id int) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.started = max(r.started, id+1)
	return id < r.limit
}

// enter adds a run to the evidence, and returns the result that the tuner is to be told.
func (r *review) enter(ctx context.Context, id, window int, ended tuner.Run) (objective.Result, error) {
	ledger, claim := r.setup.Claims, r.claim(r.requestOf(ended.Trial), ended.Result)
	ledger.Add(claim)
	if ledger.Disputed(claim.Instance) {
		if err := r.referee(ctx, ended.Trial); err != nil {
			return objective.Result{}, err
		}
	}
	result := ledger.Judge(claim)
	due, suspect := r.keep(id, witness{ended, result.Status})
	if !due {
		return result, nil
	}
	if suspect != nil {
		if err := r.referee(ctx, suspect.Trial); err != nil {
			return objective.Result{}, err
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if id < r.last && r.limit == math.MaxInt && r.misled(nil) {
		if r.limit = r.started; !r.unordered() {
			r.limit = id + window // all that the tuner can have asked for without this result
		}
	}
	return result, nil
}

// keep reports whether a review is due, and then the fastest claim that no trusted run has examined.
func (r *review) keep(id int, w witness) (due bool, suspect *witness) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.turns, id)
	if r.evidence = append(r.evidence, w); len(r.evidence) < r.due {
		return false, nil
	}
	r.due = len(r.evidence) + len(r.evidence)/reviewGrowth
	for _, w := range r.evidence {
		if r.setup.Claims.Unexamined(r.claimOf(w.Run)) && (suspect == nil || w.Value < suspect.Value) {
			suspect = &w
		}
	}
	return true, suspect
}

func (r *review) stopAtLimit() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.meter.runs-r.first < r.limit {
		return nil
	}
	// How far the tuner has asked ahead depends on timing. Asked to the end, its rows do not.
	for more := true; more; {
		_, more = r.tuner.Ask()
	}
	return errUnlearn
}

// referee runs the baseline, uncapped, where a trial has made a claim. That costs no budget.
func (t *tuning) referee(ctx context.Context, trial tuner.Trial) error {
	against, ok := t.baseline()
	if !ok {
		return nil
	}
	request := t.requestOf(trial)
	request.Config, request.Cap, request.Envelope = against.policy[request.Instance], 0, ""
	result, err := t.seeded(t.recorded(study.Referee)).Run(ctx, request)
	if err == nil {
		t.setup.Claims.Add(t.claim(request, result))
	}
	return err
}

// examineWinners leaves no winner a claim that is believed only because the baseline has not run there.
func (t *tuning) examineWinners(ctx context.Context) error {
	winners, asked := t.winners(), map[int]bool{}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(t.window())
	var doubtful []tuner.Trial
	for _, w := range t.evidence {
		if !asked[w.Instance] && t.setup.Claims.Unexamined(t.claimOf(w.Run)) && winners[w.Config.Key()] {
			asked[w.Instance], doubtful = true, append(doubtful, w.Trial)
		}
	}
	for _, trial := range doubtful {
		group.Go(func() error { return t.referee(ctx, trial) })
	}
	return group.Wait()
}

// winners returns the keys of the configurations that the table would hold.
func (t *tuning) winners() map[string]bool {
	keys := map[string]bool{t.tuner.Single().Config.Key(): true}
	for _, row := range t.tuner.Rows() {
		keys[row.Best.Config.Key()] = true
	}
	return keys
}

// misled reports whether the tuner knows a run under another status than it has now.
// Given the winners, it passes over the losers that have only got worse.
func (t *tuning) misled(winners map[string]bool) bool {
	return slices.ContainsFunc(t.evidence, func(w witness) bool {
		now := t.setup.Claims.Judge(t.claimOf(w.Run))
		return now.Status != w.told && (winners == nil || now.Solved() || winners[w.Config.Key()])
	})
}

// soundRows returns the tuner's rows for the next one. A winner with a corrected run gives way to the start.
func (t *tuning) soundRows() []tuner.Row {
	corrected := map[string]bool{}
	for _, w := range t.evidence {
		if t.setup.Claims.Judge(t.claimOf(w.Run)).Status != w.Status {
			corrected[w.Config.Key()] = true
		}
	}
	unsound := func(config space.Config) bool { return config.IsZero() || corrected[config.Key()] }
	rows, starts := slices.Clone(t.tuner.Rows()), slices.DeleteFunc(t.starts(), unsound)
	for i, row := range rows {
		if unsound(row.Best.Config) && len(starts) == 0 {
			return nil
		} else if unsound(row.Best.Config) {
			rows[i].Best = tuner.Candidate{Config: starts[0]}
		}
	}
	return slices.DeleteFunc(rows, func(row tuner.Row) bool { return len(row.Instances) == 0 })
}

// printCaveats says what the winners rest on that could be neither checked nor refuted.
func (t *tuning) printCaveats() {
	winners, said := t.winners(), map[string]bool{"": true}
	for _, w := range t.evidence {
		if caveat := t.setup.Claims.Caveat(t.claimOf(w.Run)); !said[caveat] && winners[w.Config.Key()] {
			said[caveat] = true
			t.console.Notef("warning: on %s, the winner %s", t.Instances[t.train[w.Instance]].Name, caveat)
		}
	}
}
