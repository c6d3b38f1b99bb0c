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
// and is empty where the parameter is inactive. That of a measure is named measures.NAME.
func CSV(w io.Writer, s *study.Study) error {
	var header []string
	for _, c := range new(owners).fixedCells(0, study.Run{}, "") {
		header = append(header, c.name)
	}
	// A first pass finds the other columns. Runs that are stored after it are left out.
	names, count, err := ownColumns(s)
	if err != nil {
		return err
	}
	columns := map[string]int{}
	for _, name := range names {
		columns[name], header = len(header), append(header, name)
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
			line[columns["config."+c.name]] = c.csv()
		}
		for _, c := range r.measures {
			line[columns["measures."+c.name]] = c.csv()
		}
		if err := out.Write(line); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// ownColumns lists the measures and parameters that any run has: the latter in the space's order, and then by name those that have left it.
func ownColumns(s *study.Study) (names []string, runs int, _ error) {
	used, measured := map[string]bool{}, map[string]bool{}
	for run, err := range s.Runs() {
		if err != nil {
			return nil, 0, err
		}
		for _, setting := range run.Config {
			used["config."+setting.Name] = true
		}
		for name := range run.Measures.Values() {
			measured["measures."+name] = true
		}
		runs++
	}
	names = slices.Sorted(maps.Keys(measured))
	setup, err := s.Setup()
	if setup != nil && setup.Space != nil {
		for _, p := range setup.Space.Params() {
			if name := "config." + p.Name; used[name] {
				names = append(names, name)
				delete(used, name)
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
