package export

import (
	"fmt"
	"strings"
	"testing"

	"racetune/internal/table"
)

// wideTable changes every parameter in every row.
func wideTable(rows, parameters int) *table.Table {
	names, values := []string{"p", "reducetier1glue", "WMAX", "h_inc", "subsume_maximum_number_of_occurrences_"}, []string{"0.37", "true", "-2000000000", "3e-07", "luby-with-a-very-long-geometric-tail"}
	text := "rows:\n"
	for row := range rows {
		when := fmt.Sprintf("k == %d && weight_spread < 800 && degree_cv >= 0.25", row)
		if row == rows-1 {
			when = "true"
		}
		text += fmt.Sprintf("- {name: 'weighted %d-SAT, weight spread below 800', when: %s, config: {", row, when)
		for p := range parameters {
			text += fmt.Sprintf("%s%d: %s, ", names[p%len(names)], p, values[(p/3+row)%len(values)])
		}
		text += "}}\n"
	}
	return must(table.Parse("", text))
}

func resultsSheet(solvers, instances int) Sheet {
	s := Sheet{Label: "results", Caption: "Results.", Stubs: []string{"Instance"}, Note: Cell{Text: strings.Repeat("A note. ", 40)}}
	for i := range solvers {
		s.Groups = append(s.Groups, Group{Title: strings.Repeat("Solver", 1+i), Columns: []Cell{{Text: "best"}, {Text: "mean"}, {Text: "time"}}})
	}
	for i := range instances {
		line := Line{Stubs: []Cell{{Text: strings.Repeat("s3v80c900_", 1+i%5)}}}
		for range solvers {
			line.Cells = append(line.Cells, Cell{Text: "12029063", Bold: true, Mark: Down}, NumberCell("12112122.9"), NumberCell("1.2e7"))
		}
		s.Lines = append(s.Lines, line)
	}
	return s
}

func TestTableOneShowsOnlyWhatDiffers(t *testing.T) {
	from := must(table.Parse("", `
rows:
  - {name: 2-SAT, when: k == 2 && weight_spread < 800, config: {a: 1, zeta: 0.37, c: x}, defaults: {a: 1, zeta: 0.2, c: x}}
  - {name: other, config: {a: 1, zeta: 0.2, c: x}, defaults: {a: 1, zeta: 0.2, c: x}}`))
	latex := exported(t, from, "latex", "")
	for _, want := range []string{
		`Instance class & Rule & $\zeta$ \tab`, `$k = 2$ and $w_{\max}-w_{\min} < 800$ & $0.37$ \tab`, `Before tuning &   & $0.2$`,
		`\caption{Parameter settings for each class of instances; those not shown are unchanged.}`,
	} {
		if !strings.Contains(latex, want) {
			t.Errorf("no %s in\n%s", want, latex)
		}
	}
}

func TestPanelsLoseNoCell(t *testing.T) {
	sheet := resultsSheet(12, 50)
	var terminal strings.Builder
	sheet.Print(&terminal)
	for _, text := range []string{sheet.LaTeX(), sheet.Markdown(), terminal.String()} {
		if got := strings.Count(text, "12112122.9"); got != 12*50 {
			t.Errorf("%d cells in %.200s", got, text)
		}
	}
}
