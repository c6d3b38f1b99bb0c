// Package scenario reads the file that says what to tune: racetune's own YAML,
// or a scenario written for irace, SMAC2, ParamILS or AClib.
package scenario

import (
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/space"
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

	// Start holds configurations to run first. The first is the user's start, and so the baseline.
	Start [][]space.Setting

	Goal                             objective.Goal
	Penalty                          float64 // the k of PAR-k
	Maximise, Deterministic, Capping bool

	Require  []objective.Limit
	TradeOff string // see objective.TradeOff
	// NoInstances says that the target is one problem by itself, for which Train has a stand-in.
	NoInstances bool

	// Options holds what the file sets of the flags of tune.
	Options Options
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
	// Name is what the program is given, as run.Instance.Argument.
	Name string
	// Path is the file that Name stands for, or "" if it is no file.
	Path string
	// The others go in the fields of run.Instance with their names.
	Info, ID string
	Seeds    []string
}

// Input is the instance as a target takes it, before it has been read.
func (i Instance) Input() run.Instance {
	return run.Instance{Name: i.Name, Path: i.Path, Argument: i.Name, Info: i.Info, ID: i.ID, Seeds: i.Seeds}
}
