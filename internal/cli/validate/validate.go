// Package validate reads any file that racetune takes, runs nothing, and
// reports what the file holds or every fault in it.
package validate

import (
	"errors"
	"fmt"
	"strings"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
	"racetune/internal/base/term"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
	"racetune/internal/table"
	"racetune/space/irace"
)

// Options say more about a file than its content can.
type Options struct {
	Kind Kind // "" tells it by content
	// Parameters names the irace parameter file that a forbidden or configurations file belongs to.
	Parameters string
}

// Report is what a file holds. It is also the JSON document.
type Report struct {
	File    string `json:"file"`
	Kind    Kind   `json:"kind,omitempty"`
	Valid   bool   `json:"valid"`
	Summary string `json:"summary,omitempty"`
	*Counts
	*Job

	Families       []Family     `json:"families,omitempty"`
	Rows           int          `json:"rows,omitempty"`
	Configurations int          `json:"configurations,omitempty"`
	Instances      int          `json:"instances,omitempty"`
	Variables      *int         `json:"variables,omitempty"`
	Clauses        *int         `json:"clauses,omitempty"`
	Features       features.Set `json:"features,omitempty"`

	Notes  []string `json:"notes,omitempty"`
	Faults []Fault  `json:"faults,omitempty"`

	table *table.Table
}

// Fault is one thing wrong with a file. Line is 0 if it lies in no single line.
type Fault struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// File checks one file. With an error it still returns a report, which lists the faults.
func File(path string, options Options) (*Report, error) {
	r := &Report{File: path, Kind: options.Kind}
	var err error
	if r.Kind == "" {
		r.Kind, err = kindOf(path)
	}
	if err == nil {
		err = r.read(options.Parameters)
	}
	if r.Valid = err == nil; r.Valid {
		return r, nil
	}
	r = &Report{File: path, Kind: r.Kind}
	for _, err := range spacefile.Flatten(err) {
		fault := Fault{File: path, Message: err.Error()}
		if bad := new(input.Error); errors.As(err, &bad) {
			fault = Fault{bad.File, bad.Line, bad.Cause.Error()}
		}
		r.Faults = append(r.Faults, fault)
	}
	return r, err
}

func (r *Report) read(parameters string) error {
	if parameters != "" && r.Kind != Forbidden && r.Kind != Configurations {
		return input.Usagef("--parameters is for a forbidden or configurations file, but %s is read as %s; use --as", r.File, r.Kind)
	}
	switch r.Kind {
	case Scenario:
		return r.readScenario()
	case Parameters:
		return r.readParameters(r.File, irace.Options{})
	case PCS:
		return r.readPCS()
	case ConfigSpace:
		return r.readConfigSpace()
	case Table:
		return r.readTable()
	case Classes:
		return r.readClasses()
	case Features:
		return r.readFeatures()
	case Forbidden:
		return r.readForbidden(parameters)
	case Configurations:
		return r.readConfigurations(parameters)
	case InstanceList:
		return r.readInstanceList()
	default:
		return r.readInstance()
	}
}

func (r *Report) readTable() (err error) {
	if r.table, err = table.Open(r.File); err != nil {
		return err
	}
	r.Rows, r.Notes = len(r.table.Rows), r.table.Warnings()
	r.Summary = "a table with " + term.Count(r.Rows, "row")
	for _, name := range r.table.Features() {
		if !table.IsBuiltIn(name) {
			r.Notes = append(r.Notes, fmt.Sprintf("%s is no built-in feature, so lookups need --features", name))
		}
	}
	return nil
}

func (r *Report) readClasses() error {
	t, err := table.ReadClasses(r.File)
	if err == nil {
		r.Rows, r.Summary = len(t.Rows), "rules for "+term.Count(len(t.Rows), "class")
	}
	return err
}

func (r *Report) readInstance() error {
	formula, err := instances.Load(r.File)
	if err != nil {
		return err
	}
	f := formula.Features()
	r.Notes = formula.Notes()
	r.Variables, r.Clauses, r.Features = &f.Variables, &f.Clauses, features.FromFormula(f)
	r.Summary = fmt.Sprintf("a formula with %s and %s, %d of them hard",
		term.Count(f.Variables, "variable"), term.Count(f.Clauses, "clause"), f.HardClauses)
	return nil
}

func (r *Report) readFeatures() error {
	file, err := features.ReadCSV(r.File)
	if err == nil {
		r.Summary = "a feature file with " + term.Count(len(file.Names()), "feature")
	}
	return err
}

func (r *Report) readInstanceList() error {
	list, err := scenario.ReadInstances(r.File)
	if err == nil && len(list) == 0 {
		return input.Errorf(r.File, 0, "it lists no instances; write one on each line")
	}
	r.Instances, r.Summary = len(list), "a list of "+term.Count(len(list), "instance")
	return err
}

const syntaxOnly = "only the syntax was checked; name the parameter file with --parameters to check the rest"

// eachLine checks the lines of a file that cannot be understood without its parameter file.
func (r *Report) eachLine(check func(line string) error) (lines int, err error) {
	text, err := input.ReadText(r.File)
	log := spacefile.Log{File: r.File}
	log.Fail(err)
	for number, line := range spacefile.Lines(text, `"'`) {
		if err := check(line); err != nil {
			log.Faultf(number, "%w", err)
		}
		lines++
	}
	r.Notes = append(r.Notes, syntaxOnly)
	return lines, log.Err()
}

func (r *Report) readForbidden(parameters string) error {
	if parameters != "" {
		return r.readParameters(parameters, irace.Options{ForbiddenFile: r.File})
	}
	rules, err := r.eachLine(func(line string) error {
		_, err := rexpr.Parse(line)
		return err
	})
	r.Counts, r.Summary = &Counts{Forbidden: rules}, "a file of "+term.Count(rules, "forbidden rule")
	return err
}

func (r *Report) readConfigurations(parameters string) (err error) {
	defer func() { r.Summary = "a file of " + term.Count(r.Configurations, "configuration") }()
	if parameters != "" {
		file, err := irace.Read(parameters, irace.Options{})
		if err != nil {
			return err
		}
		configs, notes, err := irace.ReadConfigurations(r.File, file.Space)
		r.Configurations, r.Notes = len(configs), notes
		return err
	}
	var header []string
	lines, err := r.eachLine(func(line string) error {
		fields, err := spacefile.Fields(line, `"'`)
		if header == nil {
			header = fields
		}
		if extra := len(fields) - len(header); err == nil && extra != 0 && extra != 1 {
			return fmt.Errorf("%d values for the %d columns %.60s", len(fields), len(header), strings.Join(header, " "))
		}
		return err
	})
	if r.Configurations = lines - 1; err == nil && lines < 2 {
		return input.Errorf(r.File, 0, "it has no configurations; write a line of parameter names, then a line of values")
	}
	return err
}
