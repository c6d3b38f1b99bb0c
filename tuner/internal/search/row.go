package search

import (
	"racetune/internal/base/enum"
	"racetune/internal/objective"
	"racetune/internal/scenario/features"
	"racetune/space"
)

// A Row is the answer for one class of instances.
type Row struct {
	Class     int
	When      []features.Condition // all must hold; the first row that matches wins, and the last has none
	Instances []int
	Best      Candidate
	RunnersUp []Candidate // best first
	Advice    []string    // sentences for the user, such as a winner on the edge of its range
	Ranges    []Range     // of the parameters that Best changes
	// Stability is the share of resamples of the instances in which a learned rule came back, and
	// Thresholds holds, for each of its conditions, the lowest and highest number that do as well.
	Stability  float64
	Thresholds [][2]float64

	Estimates []objective.Estimate // of each limit's measure, from the runs of Best
	Front     []Compromise         // with a trade-off, once its candidates have run; noise may leave one dominated
	Stalled   int                  // the runs since the last clear gain
}

// A Candidate is a configuration that has been run.
type Candidate struct {
	Config space.Config
	Runs   int
	Behind float64 // how much worse than the best it did, as a share of the best's objective
}

// EventKind tells events apart.
type EventKind int

// The kinds of event.
const (
	Leader  EventKind = iota // Config now leads its class
	Dropped                  // Config lost a race
	Split                    // a class was divided
)

var eventNames = []string{"leader", "dropped", "split"}

func (k EventKind) String() string { return enum.Name(eventNames, int(k)) }

// MarshalText returns the kind's name.
func (k EventKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (k *EventKind) UnmarshalText(text []byte) error { return enum.Parse(k, "event", eventNames, text) }

// An Event is a decision that the tuner took.
type Event struct {
	Kind     EventKind
	Run      int // how many results were known
	Class    int
	Config   space.Config
	Evidence string
}
