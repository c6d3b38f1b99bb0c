package cluster

import (
	"fmt"
	"math"
	"slices"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/space"
)

// topic is the last part of a subject.
type topic string

const (
	topicTasks   topic = "orders"  // the work queue
	topicReports topic = "reports" // report, answered by an empty receipt
	topicHello   topic = "hello"   // hello, answered by welcome
	topicNews    topic = "news"    // news, to all workers
)

// hello is a worker's request to join. It is repeated as its heartbeat.
type hello struct {
	ID       string // unique
	Name     string // for people
	Slots    int
	Local    bool // in the coordinator's process
	Slurm    bool // in a job that the coordinator submitted
	CPU      string
	Racetune string
	Platform string
	Build    string            // see buildDigest
	Target   string            // fingerprint
	Programs map[string]string // digests by family
	Running  []uint64          // tasks
	Leaving  bool
}

// welcome answers a hello. Only an admitted worker learns the session, which it needs to take tasks.
type welcome struct {
	Session string // new each time a coordinator starts
	Beat    time.Duration
	Drop    []uint64            // running tasks that nobody waits for
	Env     map[string][]string // by family; the values are in no file, so they come with each welcome
	Refusal string
	Stale   bool // the worker's join.json is out of date
}

type state string

const (
	started  state = "started"
	paused   state = "paused" // the study may be resumed
	finished state = "finished"
)

type news struct {
	Session string
	State   state
}

// task is one run in the queue. It holds values only: no command and no path.
type task struct {
	Session  string
	ID       uint64
	Trial    int
	Settings []space.Setting
	Instance int
	Seed     uint64
	Cutoff   string
	Cap      bits
	Envelope objective.Envelope
}

// bits carries a float exactly, infinities included, which a JSON number cannot.
type bits uint64

func toBits(x float64) bits   { return bits(math.Float64bits(x)) }
func (b bits) float() float64 { return math.Float64frombits(uint64(b)) }

func newTask(session string, id uint64, r run.Request) task {
	o := task{
		Session: session, ID: id, Trial: r.ID, Settings: r.Config.Settings(),
		Instance: r.Instance, Seed: r.Seed, Cap: toBits(r.Cap), Envelope: r.Envelope,
	}
	if !r.Cutoff.IsZero() {
		o.Cutoff = r.Cutoff.String()
	}
	return o
}

// request checks the task against the worker's own copy of the target.
func (o task) request(spec *target.Spec) (run.Request, error) {
	r := run.Request{Trial: run.Trial{ID: o.Trial, Instance: o.Instance, Seed: o.Seed, Cap: o.Cap.float(), Envelope: o.Envelope}}
	var err error
	if r.Config, err = spec.Space.Parse(o.Settings); err != nil {
		return r, fmt.Errorf("a configuration is not in the space: %w", err)
	}
	if !slices.Equal(r.Config.Settings(), o.Settings) {
		return r, fmt.Errorf("a configuration is not in the space: %v is read as %v", o.Settings, r.Config)
	}
	if o.Instance < 0 || o.Instance >= len(spec.Instances) {
		return r, fmt.Errorf("there is no instance number %d", o.Instance)
	}
	if o.Cutoff != "" {
		r.Cutoff, err = run.ParseCutoff(o.Cutoff)
	}
	return r, err
}

// report is the outcome of a task.
type report struct {
	Session string
	ID      uint64
	Worker  string // name
	Slurm   bool

	Fault   string // why this worker could not do the run; another may
	GivenUp bool   // the task has outlived too many workers

	Status                 objective.Status
	Value, Effort, Seconds bits
	Work                   bits
	Exact                  uint64
	Note                   string
	Progress               objective.Progress
	Claim                  objective.Claim
	Measures               objective.Measures
}

func (r *report) setResult(result objective.Result) {
	r.Status, r.Exact, r.Note, r.Progress = result.Status, result.Exact, result.Note, result.Progress
	r.Claim, r.Measures = result.Claim, result.Measures
	r.Value, r.Effort, r.Seconds = toBits(result.Value), toBits(result.Effort), toBits(result.Seconds)
	r.Work = toBits(result.Work)
}

func (r *report) result() objective.Result {
	return objective.Result{
		Status: r.Status, Exact: r.Exact, Note: r.Note, Progress: r.Progress, Claim: r.Claim, Measures: r.Measures,
		Value: r.Value.float(), Effort: r.Effort.float(), Seconds: r.Seconds.float(), Work: r.Work.float(),
	}
}
