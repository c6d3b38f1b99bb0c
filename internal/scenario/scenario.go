// Package scenario reads the file that says what to tune: racetune's own YAML,
// or a scenario written for irace, SMAC2, ParamILS or AClib.
package scenario

import (
	"time"

	"racetune/internal/cutoff"
	"racetune/internal/program"
	"racetune/space"
	"racetune/tuner"
)

// The dialects of a scenario file. SMAC covers ParamILS and AClib too.
const (
	Native = "racetune"
	Irace  = "irace"
	SMAC   = "smac"
)

// Scenario is a tuning job as a file states it. A zero field was not stated.
// Every path in it is absolute.
type Scenario struct {
	Path, Dialect string
	Families      []Family

	// Train and Test are the instances of a foreign scenario.
	Train, Test []Instance
	// Paths and TestPaths are the files and folders of a native one, not yet expanded.
	Paths, TestPaths []string
	FeaturesFile     string
	// Depends names further files that decide the results, such as a binary behind a script.
	Depends []string

	// Start holds configurations to run first. The first is the user's start, and so the rival.
	Start [][]space.Setting

	Goal                             tuner.Goal
	Penalty                          float64 // the k of PAR-k
	Maximise, Deterministic, Capping bool
	Cutoff                           cutoff.Cutoff
	Budget                           Budget
	Seed                             *uint64
	Workers                          int

	// Settings holds any other flag of tune that a native scenario sets, by the flag's name.
	Settings map[string]string
	// Notes tell the user what was ignored or mended, one thing each.
	Notes []string
}

// Family is one algorithm to tune.
type Family struct {
	Name    string // "" for a lone outside program
	Space   *space.Space
	Program *program.Spec // nil for a built-in family
}

// Instance is one entry of an instance list.
type Instance struct {
	// Name is what the program is given, in program.Call.Instance.
	Name string
	// Path is the file that Name stands for, or "" if it is no file.
	Path string
	// Info goes in program.Call.Info.
	Info string
}

// Budget holds the limits on tuning. The first that is reached ends it.
type Budget struct {
	Runs int
	Wall time.Duration
	// TargetTime limits the sum of the seconds that runs report.
	TargetTime time.Duration
}
