package dump

import (
	"encoding/csv"
	"io"
	"maps"
	"slices"

	"racetune/internal/study"
	"racetune/internal/table/export"
)

// CSV writes a header and one line for each run. A parameter's column is named config.NAME,
// and is empty where the parameter is inactive.
func CSV(w io.Writer, s *study.Study) error {
	var header []string
	for _, c := range new(owners).fixedCells(0, study.Run{}, "") {
		header = append(header, c.name)
	}
	// A first pass finds the parameters. Runs that are stored after it are left out.
	names, count, err := parameters(s)
	if err != nil {
		return err
	}
	columns := map[string]int{}
	for _, name := range names {
		columns[name], header = len(header), append(header, "config."+name)
	}

	out := csv.NewWriter(w)
	if err := out.Write(header); err != nil {
		return err
	}
	line := make([]string, len(header))
	for r, err := range rows(s) {
		if err != nil {
			return err
		}
		if r.place >= count {
			break
		}
		clear(line)
		for i, c := range r.fixed {
			line[i] = c.csv()
		}
		for _, c := range r.config {
			line[columns[c.name]] = c.csv()
		}
		if err := out.Write(line); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// parameters lists those that any run has, in the space's order, and then by name those that have left it.
func parameters(s *study.Study) (names []string, runs int, _ error) {
	used := map[string]bool{}
	for run, err := range s.Runs() {
		if err != nil {
			return nil, 0, err
		}
		for _, setting := range run.Config {
			used[setting.Name] = true
		}
		runs++
	}
	setup, err := s.Setup()
	if setup != nil && setup.Space != nil {
		for _, p := range setup.Space.Params() {
			if used[p.Name] {
				names = append(names, p.Name)
				delete(used, p.Name)
			}
		}
	}
	return append(names, slices.Sorted(maps.Keys(used))...), runs, err
}

// csv leaves a choice such as -1 as it is: a number is no formula, and R should read it as written.
func (c cell) csv() string {
	if c.kind == text && !literalPattern.MatchString(c.value) {
		return export.TextCell(c.value)
	}
	return c.value
}
