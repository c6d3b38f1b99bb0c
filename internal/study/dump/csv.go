package dump

import (
	"encoding/csv"
	"io"

	"racetune/internal/study"
	"racetune/internal/table/export"
)

// CSV writes a header and one line for each run. A parameter's column is named config.NAME,
// and is empty where the parameter is inactive.
func CSV(w io.Writer, s *study.Study) error {
	var header []string
	for _, c := range fixedCells(&study.Setup{}, 0, study.Run{}) {
		header = append(header, c.name)
	}
	// A first pass finds the columns. Runs that are stored after it are left out.
	columns, count := map[string]int{}, 0
	for run, err := range s.Runs() {
		if err != nil {
			return err
		}
		for _, setting := range run.Config {
			if _, known := columns[setting.Name]; !known {
				columns[setting.Name] = len(header)
				header = append(header, "config."+setting.Name)
			}
		}
		count++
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
		if count--; count < 0 {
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

// csv leaves a choice such as -1 as it is: a number is no formula, and R should read it as written.
func (c cell) csv() string {
	if c.kind == text && !literalPattern.MatchString(c.value) {
		return export.TextCell(c.value)
	}
	return c.value
}
