package tuner

import (
	"fmt"
	"slices"

	"racetune/internal/objective"
	"racetune/tuner/internal/classes"
)

// Version counts the changes to the trials that the same options and results give.
// A stored job can be replayed only by the version that began it.
const Version = 3

// A Tuner hands out trials and takes their results. It is a state machine with
// no I/O, and is not safe for concurrent use.
//
// Trial n is chosen from the results of trials 0 to n-Window, even if later
// ones are known. That is why the number of workers cannot change the outcome.
type Tuner struct {
	options  Options
	plan     classes.Plan
	account  *account // nil without a budget of work
	asked    int
	observed int
	flights  []flight // the trials that plan has not observed, oldest first
	stalled  bool     // plan has no trial until it observes another result
}

type flight struct {
	Run
	told bool
}

// New returns a tuner that has asked for nothing yet.
func New(options Options) (*Tuner, error) {
	t := &Tuner{options: options}
	if options.Work > 0 && options.RunWork > 0 && options.Budget > 0 {
		t.account = newAccount(&options)
		options.Budget = max(t.left(), 1)
	}
	if options.Window == 0 {
		options.Window = DefaultWindow(options.Budget)
		t.options.Window = options.Window
	}
	job, err := options.job()
	if err != nil {
		return nil, err
	}
	if options.OnEvent != nil {
		job.OnEvent = func(e Event) {
			e.Run = t.observed
			options.OnEvent(e)
		}
	}
	t.plan = withStopping(classes.New(job), options)
	return t, nil
}

// Ask returns the next trial. It returns false if it needs a result first, or
// if no trial is left; Done tells the two apart.
func (t *Tuner) Ask() (Trial, bool) {
	for t.asked < t.options.Budget {
		if !t.stalled && len(t.flights) < t.options.Window && t.left() > 0 {
			trial, ok := t.plan.Next(t.asked, t.left())
			if ok {
				trial.ID = t.asked
				t.asked++
				t.flights = append(t.flights, flight{Run: Run{Trial: trial}})
				return trial, true
			}
			t.stalled = true
		}
		if !t.observeOne() {
			break
		}
	}
	return Trial{}, false
}

// Tell gives the result of a trial. A Value that is NaN or infinite counts as a crash.
func (t *Tuner) Tell(id int, result Result) error {
	i, found := slices.BinarySearchFunc(t.flights, id, func(f flight, id int) int { return f.ID - id })
	if !found || t.flights[i].told {
		return fmt.Errorf("tuner: trial %d is not waiting for a result", id)
	}
	t.flights[i].Result, t.flights[i].told = objective.Sanitised(result), true
	t.catchUp()
	return nil
}

// catchUp observes every result that no future trial has to be kept from.
func (t *Tuner) catchUp() {
	for more := t.options.Unordered || t.asked >= t.options.Budget; more; {
		more = t.observeOne()
	}
}

func (t *Tuner) observeOne() bool {
	i := slices.IndexFunc(t.flights, func(f flight) bool { return f.told || !t.options.Unordered })
	if i < 0 || !t.flights[i].told {
		return false
	}
	run := t.flights[i].Run
	t.flights = slices.Delete(t.flights, i, i+1)
	t.observed++
	t.stalled = false
	if t.account != nil {
		t.account.charge(t.options.Objective, run.Result)
	}
	t.plan.Observe(run)
	return true
}

// Done reports whether every result is in and no trial is left: the budget is
// spent or, for a deterministic target, Ask found nothing more to learn.
func (t *Tuner) Done() bool {
	t.catchUp()
	return len(t.flights) == 0 && (t.stalled || t.left() == 0)
}

// SetBudget changes the total number of runs, for a budget that is really one
// of time. A number below the trials already asked for stops the asking.
func (t *Tuner) SetBudget(runs int) {
	t.options.Budget = runs
	t.catchUp()
}

// Window returns the most runs that are in flight at once.
func (t *Tuner) Window() int { return t.options.Window }

// Rows returns the best answer so far. It is cheap, is valid at any moment, and
// does not affect later trials.
func (t *Tuner) Rows() []Row { return t.plan.Rows() }

// Single returns the best configuration so far for all instances together.
func (t *Tuner) Single() Candidate { return t.plan.Single() }
