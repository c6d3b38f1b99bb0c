// Package objective says what a run gave and what that is worth. The search, the race, the verdict,
// the gate and the report all price results here, and nowhere else.
package objective

import "racetune/internal/base/enum"

// Goal is the way in which results on different instances add up.
type Goal int

// The goals.
const (
	Quality Goal = iota // low values, each relative to the others on its instance
	Mean                // a low mean of the values as they are
	Score               // a high mean of (best known cost + 1) / (cost + 1)
	Runtime             // a low mean time; a run that does not finish costs Penalty cutoffs
)

var goalNames = []string{"quality", "mean", "score", "runtime"}

func (g Goal) String() string { return enum.Name(goalNames, int(g)) }

// MarshalText returns the goal's name.
func (g Goal) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (g *Goal) UnmarshalText(text []byte) error { return enum.Parse(g, "goal", goalNames, text) }

// Basis is what a comparison measures.
type Basis string

// The bases. ByEffort is the work until the best cost was reached, and is used where costs tie.
const (
	ByCost   Basis = "cost"
	ByScore  Basis = "score"
	ByTime   Basis = "time"
	ByEffort Basis = "effort"
)

// Basis names the goal as users do.
func (g Goal) Basis() Basis {
	switch g {
	case Score:
		return ByScore
	case Runtime:
		return ByTime
	}
	return ByCost
}

// An Objective says what is minimised.
type Objective struct {
	Goal    Goal
	Cutoff  float64 // for Runtime: the longest run, in the unit of Result.Value
	Penalty float64 // for Runtime: the k of PAR-k; 0 means DefaultPenalty
	Fatal   bool    // for Runtime: a crash disqualifies, as in irace, where it would else cost a timeout
}

// DefaultPenalty makes the time objective PAR10.
const DefaultPenalty = 10

// Under returns a goal under a cutoff. Only a run time depends on the cutoff and the penalty.
func (g Goal) Under(cutoff, penalty float64) Objective {
	if g != Runtime {
		return Objective{Goal: g}
	}
	return Objective{Goal: g, Cutoff: cutoff, Penalty: penalty}
}

// Measures reports whether a result's loss is a measurement, and not a charge for a failure.
// Only PAR-k measures a timeout.
func (o Objective) Measures(r Result) bool {
	return r.Solved() || r.Status == Timeout && o.Goal == Runtime && o.Cutoff > 0
}
