// Package table is the result of tuning: rows that each give a rule over
// features, the configuration to use where it holds, and the evidence for it.
package table

import (
	"slices"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
	"racetune/internal/run/spell"
	"racetune/internal/scenario/features"
	"racetune/internal/table/rule"
)

// Version is the version of the file format.
const Version = 1

// Table says which configuration to use for which instance. Only Rows is required.
type Table struct {
	Version     int        `yaml:"version"`
	Racetune    string     `yaml:"racetune,omitempty"` // the version that tuned it
	Scenario    string     `yaml:"scenario,omitempty"` // the file that says how to run an outside program
	Kind        string     `yaml:"kind,omitempty"`
	Objective   string     `yaml:"objective,omitempty"`
	TradeOff    string     `yaml:"trade_off,omitempty"`
	Cutoff      run.Cutoff `yaml:"cutoff,omitempty"`
	TestCutoff  run.Cutoff `yaml:"test_cutoff,omitempty"` // set only if it differs from Cutoff
	TickVersion int        `yaml:"tick_version,omitempty"`
	Seed        uint64     `yaml:"seed,omitempty"`
	Runs        Runs       `yaml:"runs,omitempty,flow"`

	Rows []Row `yaml:"rows"`

	// Baseline names what the test ran against, to follow the word "against".
	Baseline     string           `yaml:"rival,omitempty"`
	Test         *verdict.Verdict `yaml:"test,omitempty,flow"`
	VersusSingle *verdict.Verdict `yaml:"versus_single,omitempty,flow"` // against the best table of one row
	Looks        int              `yaml:"looks,omitempty"`              // how often the test instances have been used
	Ranges       Ranges           `yaml:"ranges,omitempty"`
	Programs     []Program        `yaml:"programs,omitempty"`
	// Checksum identifies the rows that Test is about. YAML writes it, and Parse checks it.
	Checksum string `yaml:"checksum,omitempty"`
	// TrainedOn holds the instances that chose the table, or the one that it started from.
	TrainedOn Digests `yaml:"trained_on,omitempty"`

	// Source is the file or shipped name that the table was read from.
	Source string `yaml:"-"`
}

// Runs counts the runs behind a table.
type Runs struct {
	Tuning int `yaml:"tuning" json:"tuning"`
	Test   int `yaml:"test" json:"test"`
}

// Row is one class of instances.
type Row struct {
	Name string    `yaml:"name,omitempty"`
	When rule.Rule `yaml:"when"`
	// Written is Changes, for the reader of a file. It is worked out anew, so that it follows an edit.
	Written *Config `yaml:"changed,omitempty"`
	Config  Config  `yaml:"config"`
	// Defaults holds the values that the family had on all of the row's instances before tuning, or is nil if
	// they are not known. Replaces names the baseline's family there, if that is another.
	Defaults  *Config         `yaml:"defaults,omitempty"`
	Replaces  string          `yaml:"replaces,omitempty"`
	Instances int             `yaml:"instances,omitempty"` // how many it was tuned on
	Test      verdict.Verdict `yaml:"test,omitempty,flow"`
	Checksum  string          `yaml:"checksum,omitempty"` // of what Test is about
	Limits    []Check         `yaml:"limits,omitempty"`
	Front     []Compromise    `yaml:"front,omitempty"` // from the best cost on
	Stability Stability       `yaml:"stability,omitempty,flow"`
	RunnersUp []RunnerUp      `yaml:"runners_up,omitempty"`
	Advice    []string        `yaml:"advice,omitempty"`
	// Members holds the digests of instances that get this row whatever the rules say.
	// It serves a folder that no rule separates, whose When is rule.Never unless it is last.
	Members []string `yaml:"members,omitempty"`

	line int
}

// RunnerUp is a configuration that came close to a row's own.
type RunnerUp struct {
	Config Config  `yaml:"config" json:"config"`
	Behind float64 `yaml:"behind" json:"behind"` // as a share of the winner's objective
	Runs   int     `yaml:"runs" json:"runs"`
}

// Program holds what a table needs to know of an outside program without its scenario.
type Program struct {
	Family     string         `yaml:"family,omitempty"` // "" for a lone program
	Parameters []string       `yaml:"parameters,flow"`  // all of them, active or not
	Switches   []spell.Switch `yaml:"switches,omitempty"`
}

// Match returns the index of the row for an instance. The digest may be empty.
func (t *Table) Match(set features.Set, digest string) int {
	if i := t.rowOfMember(digest); i >= 0 {
		return i
	}
	last := len(t.Rows) - 1
	for i, row := range t.Rows[:last] {
		if row.When.Holds(set) {
			return i
		}
	}
	return last
}

func (t *Table) rowOfMember(digest string) int {
	return slices.IndexFunc(t.Rows, func(row Row) bool { return slices.Contains(row.Members, digest) })
}

// Args returns the words that the target gets for a row.
func (t *Table) Args(row int) []string { return t.args(t.Rows[row].Config) }

func (t *Table) args(config Config) []string {
	program, _ := t.Program(config.Family())
	return spell.Args(program.Switches, config.Settings())
}

// Program returns the outside program that a family names.
func (t *Table) Program(family string) (Program, bool) {
	for _, program := range t.Programs {
		if program.Family == family {
			return program, true
		}
	}
	return Program{}, false
}

// Features returns the names that the rules read, in order of first use.
func (t *Table) Features() []string {
	rules := make([]rule.Rule, len(t.Rows))
	for i, row := range t.Rows {
		rules[i] = row.When
	}
	return rule.Or(rules...).Features()
}

// Line returns the line of Source at which the row starts, or 0.
func (r Row) Line() int { return r.line }
