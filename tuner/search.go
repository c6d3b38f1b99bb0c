package tuner

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"racetune/space"
)

// A search tunes one class of instances.
type search interface {
	// next returns a trial without its ID. left is how many more trials this
	// search will be asked for, this one included; it may change at any time.
	// The search ends with a race as left runs out. False means that it waits
	// for a result or, with none pending, has nothing left to learn.
	next(left int) (Trial, bool)
	// observe takes a run on one of the search's instances. A run that it did
	// not ask for is evidence like any other.
	observe(run Run)
	// row is the answer so far, without When. It does not affect later trials.
	row() Row
}

// A brief says what one search is about.
type brief struct {
	class     int            // for rows and events; also picks the random stream
	instances []int          // indices into the job's instances
	start     []space.Config // run first
	evidence  []Run          // earlier runs; those on other instances are ignored
}

func (b *brief) ownEvidence() []Run {
	own := make(map[int]bool, len(b.instances))
	for _, instance := range b.instances {
		own[instance] = true
	}
	return slices.DeleteFunc(slices.Clone(b.evidence), func(run Run) bool { return !own[run.Instance] })
}

// A job is what all searches of one Tuner share.
type job struct {
	*Options
	observed *int
	// home is the user's own choice: Start[0], or else the space's default.
	// Without either it is a random configuration, and hasHome is false.
	home     space.Config
	hasHome  bool
	searches uint64
	// blockLimit, unless 0, is the most runs on one instance and seed. Learning classes needs many instances heard.
	blockLimit int
}

func newJob(options *Options, observed *int) (*job, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if options.Objective.Penalty == 0 {
		options.Objective.Penalty = 10
	}
	j := &job{Options: options, observed: observed}
	j.Prior = append([]Run(nil), j.Prior...)
	for i := range j.Prior {
		j.Prior[i].Result = sanitised(j.Prior[i].Result)
	}
	if len(j.Start) == 0 {
		if c, ok := j.Space.Default(); ok {
			j.Start = []space.Config{c}
		}
	}
	if j.hasHome = len(j.Start) > 0; j.hasHome {
		j.home = j.Start[0]
		return j, nil
	}
	var err error
	if j.home, err = j.Space.Sample(j.random()); err != nil {
		return nil, fmt.Errorf("tuner: %w", err)
	}
	return j, nil
}

// random returns a new stream that depends on the seed and on how many came before.
func (j *job) random() *rand.Rand {
	j.searches++
	return rand.New(rand.NewPCG(j.Seed, j.searches*0x9e3779b97f4a7c15))
}

func (j *job) emit(kind EventKind, class int, c space.Config, evidence string) {
	if j.OnEvent != nil {
		j.OnEvent(Event{Kind: kind, Run: *j.observed, Class: class, Config: c, Evidence: evidence})
	}
}

func (j *job) newSearch(b brief) search {
	if j.Strategy == Model {
		return newGuided(j, b)
	}
	return newIterated(j, b)
}
