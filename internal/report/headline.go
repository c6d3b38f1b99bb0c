package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/table"
)

// headline is the top of the page: the verdict in plain words, and the table.
type headline struct {
	Study                 string
	Outcome               verdict.Outcome
	Title                 string
	Text                  []string
	Facts                 []fact
	Rows                  []headlineRow
	Notes                 []string
	Whole, Stable, Others grid
}

type fact struct{ Value, Label string }

type headlineRow struct {
	table.Row
	Condition, Gain, Interval string
}

func (e *evidence) headline(dir string) headline {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	h := headline{Study: filepath.Base(dir), Outcome: verdict.NotTested, Facts: e.facts()}
	t := e.table
	switch {
	case t == nil:
		h.Title = "Tuning has only just begun"
		h.Text = []string{"There is no table yet. Write the report again in a little while."}
		return h
	case !e.stage().Tuned:
		h.Title = "Tuning has not finished"
		h.Text = []string{"This is the best table so far. It may still change, and it has no verdict until it is fixed. " +
			"If the job was stopped, racetune resume goes on from here."}
	case t.Test == nil || !t.Test.Tested():
		h.Title = "The table is tuned, but untested"
		h.Text = []string{"It has not been run on held-out instances, so nothing here shows that it carries over to new ones."}
	default:
		h.Outcome = t.Test.Verdict
		h.Title, h.Text = plainVerdict(t)
	}
	if slices.ContainsFunc(t.Rows, table.Row.MissesLimit) {
		h.Title = "Nothing was shown to meet a limit. " + h.Title
	} else if h.Outcome == verdict.Worse && slices.ContainsFunc(t.Rows, table.Row.BaselineBreaksLimit) {
		h.Title = "The tuned table keeps the limits, unlike " + t.BaselineName() + ", at a higher cost"
	}
	h.Notes = t.Notes()
	h.Others = grid{Summary: "Runners-up", Header: []string{"Class", "What differs", "Behind", "Runs"}}
	h.Stable.Summary = "How stable it is"
	h.Stable.Header, h.Stable.Rows = t.Stabilities()
	h.Whole = grid{Summary: "The whole configurations", Header: []string{"Class", "Configuration"}}
	for i, row := range t.Rows {
		h.Whole.Rows = append(h.Whole.Rows, []string{row.Name, row.Config.String()})
		shown := headlineRow{Row: row, Condition: t.Condition(i)}
		if row.Test.Tested() {
			gain, low, high := row.Test.Words()
			shown.Gain, shown.Interval = gain+row.Test.In(), low+" to "+high
		} else {
			shown.Test = verdict.Untested()
		}
		h.Rows = append(h.Rows, shown)
		for _, r := range row.RunnersUp {
			h.Others.Rows = append(h.Others.Rows, []string{row.Name, r.Config.Versus(row.Config), r.Gap(), strconv.Itoa(r.Runs)})
		}
	}
	return h
}

func plainVerdict(t *table.Table) (title string, text []string) {
	v := *t.Test
	switch v.Verdict {
	case verdict.Better:
		title = "The tuned table beats " + t.BaselineName()
		if v.Basis == objective.ByEffort {
			title = "The tuned table reaches the same costs sooner than " + t.BaselineName()
		}
	case verdict.Worse:
		title = "The tuned table does worse than " + t.BaselineName()
	case verdict.Same:
		title = "The tuned table does as well as " + t.BaselineName() + ", and no better"
	default:
		title = "The test cannot tell the tuned table from " + t.BaselineName()
	}
	gain, low, high := v.Words()
	claim := "it is " + gain
	if v.In() != "" {
		claim = "its mean gain" + v.In() + " is " + gain
	}
	sentence := fmt.Sprintf("On %s that tuning never saw, %s (95%% interval: %s to %s). It wins on %d, ties on %d and loses on %d.",
		term.Count(v.Instances, v.Unit()), claim, low, high, v.Wins, v.Ties, v.Losses)
	sentence = strings.TrimSpace(sentence + " " + v.Reached.Sentence())
	if remark := v.Remark(); remark != "" {
		sentence += fmt.Sprintf(" The verdict is %s: %s.", v.Verdict, remark)
	}
	return title, append([]string{sentence}, t.Caveats()...)
}

func spellCutoff(limit run.Cutoff) string {
	return number(limit.Amount, 6) + " " + string(limit.Unit)
}

func (e *evidence) facts() []fact {
	var training, test int
	for _, instance := range e.setup.Instances {
		if instance.Test {
			test++
		} else if !instance.Unused {
			training++
		}
	}
	facts := []fact{
		{fmt.Sprintf("%d + %d", training, test), "training and test instances"},
		{fmt.Sprintf("%d + %d", e.tuningRuns, len(e.all)-e.tuningRuns), "tuning and test runs"},
	}
	if limit := e.setup.Cutoff; !limit.IsZero() {
		facts = append(facts, fact{spellCutoff(limit), "per run"})
	}
	if limit := e.setup.TestCutoff; !limit.IsZero() && limit != e.setup.Cutoff {
		facts = append(facts, fact{spellCutoff(limit), "per test run"})
	}
	if e.cpuSeconds >= 1 {
		facts = append(facts, fact{(time.Duration(e.cpuSeconds) * time.Second).String(), "of CPU time"})
	}
	return facts
}
