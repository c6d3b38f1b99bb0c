// Package program runs an outside program on one instance and turns what happened into a result.
// It trusts nothing the program does: a crash, a hang, a flood of output or a wrong answer is a
// status, and no process outlives its run.
package program

import (
	"racetune/instances"
	"racetune/internal/run"
	"racetune/internal/run/spell"
	"racetune/space"
)

// Protocol says how a program is called and where its result is.
type Protocol string

// The first five protocols call Spec.Words as a template. The others add a foreign tuner's arguments.
const (
	Regex   Protocol = "regex"   // the last match of Spec.Pattern
	JSON    Protocol = "json"    // Spec.Field of the last JSON object that has it
	CPUTime Protocol = "cputime" // the measured CPU time
	MaxSAT  Protocol = "maxsat"  // o, s and v lines, checked against the formula
	SAT     Protocol = "sat"     // s and v lines, checked against the formula
	Irace   Protocol = "irace"   // irace's target runner
	SMAC    Protocol = "smac"    // the wrapper of ParamILS and SMAC2
	AClib   Protocol = "aclib"   // the wrapper of AClib 2

	Function Protocol = "function" // no program at all: a client of racetune serve makes the runs
)

// Spec describes an outside program. It is plain data, which studies and workers store as JSON.
type Spec struct {
	// Words is the program and its arguments. For the native protocols they may hold Placeholders.
	// For Irace they are the runner, or the launcher and then the runner; for SMAC and AClib,
	// the words of "algo". A program with a slash in its name is found from Dir, any other on PATH.
	Words []string `json:"words"`
	// Dir is the folder the program runs in. If empty, it runs in its scratch folder.
	Dir string `json:"dir,omitempty"`
	// Env holds NAME=value pairs that are added to the environment. The values are secrets.
	Env []string `json:"env,omitempty"`
	// Switches spell the parameters. SMAC and AClib pass "-name value".
	Switches []spell.Switch `json:"switches,omitempty"`
	Protocol Protocol       `json:"protocol"`

	Pattern string `json:"pattern,omitempty"` // Regex: its first group, or the whole match, is the value
	Field   string `json:"field,omitempty"`   // JSON: a dotted path, such as "stats.cost"
	// Function names what a client runs. It takes the place of Words.
	Function string    `json:"function,omitempty"`
	Measures []Measure `json:"measures,omitempty"`
	// Progress matches the costs on the way, in its group "cost". A group "effort" dates them.
	Progress string `json:"progress,omitempty"`
	// Anytime says whether a value that is printed by the cutoff is a cost that was reached. If nil, the runs decide.
	Anytime *bool `json:"anytime,omitempty"`
	// ExitCodes are those of a run that did not crash. If empty: 0, and for SAT and MaxSAT also
	// 10, 20 and 30. SMAC and AClib ignore the exit code.
	ExitCodes []int `json:"exit_codes,omitempty"`

	Timeout float64 `json:"timeout,omitempty"` // wall seconds before a run is stopped; 0 derives it from the cutoff
	Grace   float64 `json:"grace,omitempty"`   // seconds from SIGTERM to SIGKILL; 0 means one
	Memory  int64   `json:"memory,omitempty"`  // resident bytes of all of a run's processes; 0 means no limit
	Retries int     `json:"retries,omitempty"` // further tries after a crash

	// Cmdline is irace's targetCmdline; empty means its default. With a launcher, {targetRunner}
	// in it places the runner, which otherwise comes first.
	Cmdline string `json:"cmdline,omitempty"`
	// BoundDigits is irace's boundDigits: a cap is rounded up to so many decimals.
	BoundDigits int `json:"bound_digits,omitempty"`
	// MinTime is irace's minMeasurableTime, a floor on reported times.
	MinTime float64 `json:"min_time,omitempty"`
	// CutoffLength is the run length that SMAC wrappers get; empty means 2147483647.
	CutoffLength string `json:"cutoff_length,omitempty"`
	// RunLength makes the run length that a SMAC wrapper reports the value, as ParamILS can.
	RunLength bool `json:"run_length,omitempty"`
	// Deterministic makes SMAC wrappers get the seed -1, or 0 from SMAC3.
	Deterministic bool `json:"deterministic,omitempty"`
	Tool          Tool `json:"tool,omitempty"`
	// Order is that of a SMAC wrapper's parameters. Without it they are sorted by name.
	Order []string `json:"order,omitempty"`
	// CrashCost, unless nil, is the quality of a run that crashed.
	CrashCost *float64 `json:"crash_cost,omitempty"`
	// OwnPenalty lets a cost above the cutoff stand, as irace does with a boundPar of 1.
	OwnPenalty bool `json:"own_penalty,omitempty"`
}

// A Call is a request with the instance that it names. Its cutoff and cap are CPU seconds.
type Call struct {
	run.Request
	Input    run.Instance
	Formula  *instances.Formula // of Input, if the Spec needs it
	ConfigID int                // what an irace runner is told
	// Runtime says that the objective is the time to finish, not the quality reached.
	Runtime bool
	// Maximise says that a higher value is better, so that progress records its negative.
	Maximise bool
}

// settings are the program's own parameters, without the family's name.
func (c Call) settings() []space.Setting {
	_, own := c.Config.Split()
	return own.Settings()
}

// wrapper reports whether the program is a foreign tuner's wrapper, which keeps its own time.
func (p Protocol) wrapper() bool { return p == Irace || p == SMAC || p == AClib }
