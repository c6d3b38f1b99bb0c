package export

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/table"
	"racetune/internal/table/rule"
)

func writeCSV(t *table.Table, _ Options) (string, error) {
	before, after := []string{"name", "when", "instances"}, []string{"verdict", "basis", "gain", "gain_low", "gain_high", "test_instances"}
	names := parameterNames(t, table.Config.Entries)
	header := slices.Clone(before)
	for _, name := range names {
		if slices.Contains(before, name) || slices.Contains(after, name) {
			name = "config." + name
		}
		header = append(header, TextCell(name))
	}
	records := [][]string{append(header, after...)}
	for _, row := range t.Document().Rows {
		record := []string{TextCell(row.Name), TextCell(row.When.String()), strconv.Itoa(row.Instances)}
		entries := row.Config.Entries()
		for _, name := range names {
			v, _ := find(entries, name)
			if v.Type == table.Text {
				v.Text = TextCell(v.Text)
			}
			record = append(record, v.Text)
		}
		evidence := make([]string, len(after))
		evidence[0] = TextCell(string(row.Test.Verdict))
		if test := row.Test; test.Tested() {
			copy(evidence[1:], []string{TextCell(string(test.Basis)), rule.FormatNumber(test.Gain),
				rule.FormatNumber(test.Low), rule.FormatNumber(test.High), strconv.Itoa(test.Instances)})
		}
		records = append(records, append(record, evidence...))
	}
	var out strings.Builder
	err := csv.NewWriter(&out).WriteAll(records)
	return out.String(), err
}

var negativeNumber = regexp.MustCompile(`^-(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// TextCell keeps a spreadsheet from running text as a formula. A number is none.
func TextCell(text string) string {
	if trimmed := strings.TrimLeft(text, " "); trimmed != "" && !negativeNumber.MatchString(text) && strings.ContainsAny(trimmed[:1], "=+-@\t\r\n") {
		return "'" + text
	}
	return text
}
