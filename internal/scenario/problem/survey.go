package problem

import (
	"context"
	"encoding/csv"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"racetune/instances"
	"racetune/internal/base/term"
	"racetune/internal/run/target"
	"racetune/internal/scenario"
)

// Surveyed is a formula and its built-in features.
type Surveyed struct {
	Instance string             `json:"instance"`
	Digest   string             `json:"digest"`
	Features map[string]float64 `json:"features"`
}

// Sheet holds the features of at least one formula.
type Sheet []Surveyed

// Survey reads the formulas in files and folders as a tuning job would, and keeps none of them.
func Survey(ctx context.Context, paths []string, notef Notef) (Sheet, error) {
	p := &Problem{Options: scenario.Options{Paths: paths}, Cache: target.NewCache(1), notef: notef}
	if err := p.readInstances(ctx); err != nil {
		return nil, err
	}
	var sheet Sheet
	for _, in := range p.Instances {
		values := map[string]float64{}
		for _, feature := range in.Shape.List() {
			values[feature.Name] = feature.Value
		}
		sheet = append(sheet, Surveyed{in.Name, in.Digest, values})
	}
	return sheet, nil
}

// Print shows the features of one instance, or their ranges over several.
func (s Sheet) Print(w io.Writer) {
	header := []string{"feature", s[0].Instance}
	if len(s) > 1 {
		header = []string{"feature of " + term.Count(len(s), "instance"), "least", "median", "greatest"}
	}
	var rows [][]string
	for _, feature := range (instances.Features{}).List() {
		var values []float64
		for _, in := range s {
			values = append(values, in.Features[feature.Name])
		}
		slices.Sort(values)
		median := (values[(len(s)-1)/2] + values[len(s)/2]) / 2
		row := []string{feature.Name, brief(values[0]), brief(median), brief(values[len(s)-1])}
		rows = append(rows, row[:len(header)])
	}
	term.Table(w, header, rows)
}

// brief keeps four decimals, or four digits of a number below 1.
func brief(x float64) string {
	if x < 1 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 4, 64), "0"), ".")
}

// WriteCSV writes a row for each instance, in the form that --features reads.
func (s Sheet) WriteCSV(w io.Writer) error {
	all := instances.Features{}.List()
	records := [][]string{{"instance"}}
	for _, feature := range all {
		records[0] = append(records[0], feature.Name)
	}
	for _, in := range s {
		record := []string{in.Instance}
		if strings.IndexAny(in.Instance, "=+-@\t\r") == 0 { // a spreadsheet would take it for a formula
			record[0] = "." + string(filepath.Separator) + in.Instance
		}
		for _, feature := range all {
			record = append(record, strconv.FormatFloat(in.Features[feature.Name], 'f', -1, 64))
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}
