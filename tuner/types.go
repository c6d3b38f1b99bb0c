package tuner

import (
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario/features"
	"racetune/tuner/internal/search"
)

type (
	// A Trial asks for one run of a configuration. Its fields are:
	//
	//	ID       int          counts from 0, in the order of asking
	//	Config   space.Config
	//	Instance int          from 0 to Options.Instances-1
	//	Seed     uint64       from 1 to 2^31-1
	//	Cap      float64      stop the run when its Value reaches this; 0 means no cap
	//	Envelope Envelope     stop the run when it falls behind this, and tell CutShort; a target may ignore it
	Trial = run.Trial

	// A Result is the outcome of one run. Its fields are:
	//
	//	Status  Status
	//	Value   float64  lower is better
	//	Exact   uint64   an integer cost, which breaks ties between rounded Values
	//	Effort  float64  the work done until the best was reached; breaks remaining ties
	//	Seconds float64  the run's CPU time, for the record
	//	Note    string   the cause of a failure
	//	Progress Progress the best Value on the way; with Work, it lets runs be stopped early
	//	Work    float64  the effort of the whole run
	//	Measures Measures
	Result = objective.Result

	// Measures are a run's further numbers. NewMeasures makes them, and their Values method lists them.
	Measures = objective.Measures

	// A Limit says that the mean of a Measure is to be at most a Bound or, with AtLeast, at least that.
	Limit = objective.Limit

	// A Compromise is a Config of a front, with its mean Cost and Measure over so many Runs.
	Compromise = search.Compromise

	// Progress is a run's best Value against its effort. Its Points method lists them.
	Progress = objective.Progress

	// A Point holds an Effort and a Value.
	Point = objective.Point

	// An Envelope stops a run at the first of its Points at whose Effort the run has not reached the Value.
	Envelope = objective.Envelope

	// A Run embeds a Trial and its Result.
	Run = search.Run

	// An Objective says what is minimised. Its fields are:
	//
	//	Goal    Goal
	//	Cutoff  float64  for Runtime: the longest run, in the unit of Result.Value
	//	Penalty float64  for Runtime: the k of PAR-k; 0 means 10
	Objective = objective.Objective

	// A Feature is one named property of every instance. Its fields are a Name, and one of:
	//
	//	Numbers []float64  NaN where missing
	//	Texts   []string   "" where missing
	Feature = features.Column

	// A Condition compares a feature with a number or a text, and is false where the feature is missing. Its fields are:
	//
	//	Feature string
	//	Op      string   one of < <= > >= == !=
	//	Number  float64
	//	Text    string   for a feature of texts
	Condition = features.Condition

	// A Row is the answer for one class of instances. Its fields are:
	//
	//	Class     int
	//	When      []Condition  all must hold; the first row that matches wins, and the last has none
	//	Instances []int
	//	Best      Candidate
	//	RunnersUp []Candidate  best first
	//	Advice    []string     sentences for the user, such as a winner on the edge of its range
	//	Ranges    []Range      of the parameters that Best changes
	//	Stability  float64      the share of resamples of the instances in which a learned rule came back
	//	Thresholds [][2]float64 for each condition, the lowest and highest number that do as well
	//	Estimates              for each of Options.Require, the argument of its Confidence method
	//	Front     []Compromise with Options.TradeOff; noise may leave one dominated
	//	Stalled   int          the runs since the last clear gain
	Row = search.Row

	// A Range holds the values of a parameter, by Name, that do about as well
	// as the one chosen: from Low to High for a number, and else its Choices.
	Range = search.Range

	// A Candidate is a configuration that has been run. Its fields are:
	//
	//	Config space.Config
	//	Runs   int
	//	Behind float64  how much worse than the best it did, as a share of the objective
	Candidate = search.Candidate

	// An Event is a decision that the tuner took. Its fields are:
	//
	//	Kind     EventKind
	//	Run      int  how many results were known
	//	Class    int
	//	Config   space.Config
	//	Evidence string
	Event = search.Event
)

// Status says how a run ended. Like Goal, Strategy and EventKind, it has a name as text.
type Status = objective.Status

// The ways in which a run can end.
const (
	OK         = objective.OK         // Value is the objective
	Infeasible = objective.Infeasible // no valid solution; Value counts the violations
	Timeout    = objective.Timeout    // stopped at the cutoff; Value is a lower bound
	Capped     = objective.Capped     // stopped at Trial.Cap, where Value is a lower bound, or by Trial.Envelope
	Crashed    = objective.Crashed    // no usable answer
	Wrong      = objective.Wrong      // an answer that failed its check
)

// Goal is the way in which results on different instances add up.
type Goal = objective.Goal

// The goals.
const (
	Quality = objective.Quality // low values, each relative to the others on its instance
	Mean    = objective.Mean    // a low mean of the values as they are
	Score   = objective.Score   // a high mean of (best known cost + 1) / (cost + 1)
	Runtime = objective.Runtime // a low mean time; a run that does not finish costs Penalty cutoffs
)

// Strategy is the way in which configurations are proposed.
type Strategy = search.Strategy

// The strategies. Race and Random are there to compare with.
const (
	Model  = search.Model  // a model of all runs proposes, and a race decides
	Race   = search.Race   // iterated racing that samples near the survivors
	Random = search.Random // uniform samples, raced
)

// EventKind tells events apart.
type EventKind = search.EventKind

// The kinds of event.
const (
	Leader  = search.Leader  // Config now leads its class
	Dropped = search.Dropped // Config lost a race
	Split   = search.Split   // a class was divided
)

// Compare orders two results on one instance: negative if a is better, positive
// if b is, and 0 for a tie. A finished run beats a stopped one, which beats an
// infeasible one, which beats a failed one. Two stopped runs tie, as do two
// failed ones. A capped run ties with a finished run that took longer.
func Compare(a, b Result) int { return objective.Compare(a, b) }

// NewMeasures keeps the values that are finite.
func NewMeasures(values map[string]float64) Measures { return objective.NewMeasures(values) }

// NewProgress records a run's values, which come in the order of their effort.
func NewProgress(points []Point) Progress { return objective.NewProgress(points) }

// CutShort is the result of a run that its envelope stopped at some effort. The caller adds its Work.
func CutShort(points []Point, effort float64) Result { return objective.CutShort(points, effort) }
