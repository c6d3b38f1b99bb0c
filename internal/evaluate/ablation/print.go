package ablation

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/table"
	"racetune/internal/table/export"
)

// An Ablation explains each row of a table.
type Ablation struct {
	Baseline string `json:"baseline"`
	Rows     []Row  `json:"rows"`
	Runs     int    `json:"runs"`
}

// steps is the path, with the rest as its last step.
func (r Row) steps() []Step {
	if r.Rest == nil {
		return r.Path
	}
	return append(slices.Clone(r.Path), Step{Parameter: term.Count(len(r.Rest.Parameters), "other"), Effect: r.Rest.Effect})
}

func (r Row) keeps(step Step) bool {
	if step.To == (table.Value{}) && r.Rest != nil {
		return len(r.Kept) > len(r.Path)
	}
	return slices.Contains(r.Kept, step.Parameter)
}

// Sheet is the table for a paper.
func (a *Ablation) Sheet() export.Sheet {
	s := export.Sheet{
		Label: "ablation", Caption: "The gain of each change, on the way from " + a.Baseline + " to the tuned configuration.",
		Stubs:  []string{"Instance class", "Parameter", "From", "To"},
		Groups: []export.Group{{Columns: []export.Cell{{Text: "Gain"}, {Text: "95% CI"}, {Text: "Total"}}}},
	}
	notes := []string{"Gains are in %, over the line before; totals are over the start. Bold: the smallest set of changes that keeps the gain."}
	for _, row := range a.Rows {
		for i, step := range row.steps() {
			line := export.Line{
				Stubs: []export.Cell{{Text: " "}, {Text: step.Parameter, Bold: row.keeps(step)}, value(step.From), value(step.To)},
				Cells: []export.Cell{percent(step.Gain), interval(step.Low, step.High), percent(step.Total.Gain)},
			}
			if i == 0 {
				line.Stubs[0].Text, line.RuleAbove = row.Name, true
			}
			s.Lines = append(s.Lines, line)
		}
		notes = append(notes, row.caveats()...)
	}
	if len(a.Rows) == 1 {
		s.Stubs = s.Stubs[1:]
		for i := range s.Lines {
			s.Lines[i].Stubs = s.Lines[i].Stubs[1:]
		}
	}
	s.Note.Text = strings.Join(notes, " ")
	return s
}

func (r Row) caveats() []string {
	var caveats []string
	if len(r.Path) == 0 {
		return []string{r.Name + ": nothing changed."}
	}
	if r.Path[0].Total.Basis == objective.ByEffort {
		caveats = append(caveats, r.Name+": costs tie, so gains are in effort.")
	}
	if slices.ContainsFunc(r.steps(), func(s Step) bool { return s.Gain == 0 && s.High > 0 }) {
		caveats = append(caveats, r.Name+": where all runs tie, the interval allows for instances that the sample has missed.")
	}
	if r.Unit == "run" {
		caveats = append(caveats, fmt.Sprintf("%s: the intervals hold for its %s alone.", r.Name, term.Count(r.Instances, "instance")))
	}
	return caveats
}

func value(v table.Value) export.Cell {
	if v == (table.Value{}) {
		return export.Cell{}
	}
	return export.ValueCell(v)
}

func number(share float64) string { return strings.TrimSuffix(verdict.Percent(share), "%") }

func percent(share float64) export.Cell { return export.NumberCell(number(share)) }

func interval(low, high float64) export.Cell {
	text := fmt.Sprintf("[%s, %s]", number(low), number(high))
	return export.Cell{Text: text, TeX: "$" + text + "$"}
}

// Print writes the ablation for a terminal.
func (a *Ablation) Print(w io.Writer) {
	sheet := a.Sheet()
	if len(sheet.Lines) > 0 {
		sheet.Print(w)
	}
	sentences := []string{strings.Replace(sheet.Note.Text, "Bold:", "*:", 1)}
	for _, row := range a.Rows {
		if len(row.Path) == 0 {
			continue
		}
		text := fmt.Sprintf("%s: the gain needs %s: %s.", row.Name, term.Count(len(row.Kept), "change"), strings.Join(row.Kept, ", "))
		if len(row.Kept) == 0 {
			text = row.Name + ": these runs show no gain, so no change is kept; a larger --budget may show one."
		}
		if row.VersusWinner != nil && slices.ContainsFunc(row.steps(), func(s Step) bool { return !row.keeps(s) }) {
			text += fmt.Sprintf(" Held out, against the tuned configuration, that is %s.", row.VersusWinner)
		}
		if row.VersusBaseline != nil && len(row.Kept) > 0 {
			text += fmt.Sprintf(" Held out, against %s, it is %s.", a.Baseline, row.VersusBaseline)
		}
		sentences = append(sentences, text)
	}
	for _, sentence := range sentences {
		fmt.Fprintln(w, strings.Join(term.Wrap(sentence, term.Width-2), "\n  "))
	}
}

// CSV has a line for each step. Gains are fractions.
func (a *Ablation) CSV() string {
	records := [][]string{{"class", "step", "parameter", "from", "to", "basis", "gain", "low", "high", "total", "minimal"}}
	text := func(v table.Value) string {
		if v.Type == table.Text {
			return export.TextCell(v.Text)
		}
		return v.Text
	}
	for _, row := range a.Rows {
		for i, step := range row.steps() {
			record := []string{export.TextCell(row.Name), strconv.Itoa(i + 1), export.TextCell(step.Parameter), text(step.From), text(step.To), string(step.Total.Basis)}
			for _, x := range []float64{step.Gain, step.Low, step.High, step.Total.Gain} {
				record = append(record, strconv.FormatFloat(x, 'g', 6, 64))
			}
			records = append(records, append(record, strconv.FormatBool(row.keeps(step))))
		}
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(records) // a Builder takes all
	return out.String()
}

// Minimal returns the table with each row's smallest set of changes, and without the evidence for the whole ones.
func (a *Ablation) Minimal(tuned *table.Table) *table.Table {
	t := *tuned
	t.Rows, t.Test, t.VersusSingle, t.Runs = slices.Clone(t.Rows), nil, nil, table.Runs{Tuning: t.Runs.Tuning}
	for i, found := range a.Rows {
		row := &t.Rows[i]
		if row.Test, row.RunnersUp, row.Advice = verdict.Untested(), nil, nil; len(found.Path) == 0 {
			continue
		}
		if row.Config.Family() != found.Minimal.Family() {
			row.Defaults, row.Replaces = &found.Minimal, ""
		}
		row.Limits, row.Front = nil, nil
		if row.Config = found.Minimal; found.VersusBaseline != nil {
			row.Test = *found.VersusBaseline
		}
	}
	return &t
}
