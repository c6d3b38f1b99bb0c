package check

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/gate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
)

// Report is the outcome of a check, and its JSON document.
type Report struct {
	// Status is "recorded", "pass", "regression" or "stale".
	Status    string     `json:"status"`
	Summary   []string   `json:"summary"`
	Table     string     `json:"table"`
	Cutoff    run.Cutoff `json:"cutoff,omitzero"`
	Tolerance float64    `json:"tolerance"`
	Runs      int        `json:"runs"` // those of a retuning are counted apart
	// Identical says that every run gave what it gave before.
	Identical bool `json:"identical,omitempty"`
	*gate.Judgement
	Recorded *Recording `json:"recorded,omitempty"`
	Retune   *Staleness `json:"retune,omitempty"`
}

// Recording describes a new baseline.
type Recording struct {
	File       string   `json:"file"`
	Instances  int      `json:"instances"`
	Detectable *float64 `json:"detectable"`
}

// Regressed reports whether the solver got worse.
func (r *Report) Regressed() bool { return r.Judgement != nil && r.Verdict == verdict.Worse }

// Stale reports whether a retuned table beat the committed one.
func (r *Report) Stale() bool { return r.Retune != nil && r.Retune.Stale }

func (r *Report) conclude() {
	r.Status = "pass"
	if r.Recorded != nil {
		r.Status = "recorded"
		r.Summary = append(r.Summary, fmt.Sprintf("Recorded %s on %s in %s. %s", term.Count(r.Runs, "run"),
			term.Count(r.Recorded.Instances, "instance"), r.Recorded.File, r.sensitivity(r.Recorded.Detectable)))
	}
	if r.Judgement != nil {
		r.Summary = append(r.Summary, r.solverSentences()...)
	}
	if r.Retune != nil {
		r.Summary = append(r.Summary, r.tableSentence())
	}
	if r.Regressed() {
		r.Status = "regression"
	} else if r.Stale() {
		r.Status = "stale"
	}
}

func percent(share float64) string {
	if share > 1 {
		return "over 100%"
	}
	return strings.TrimPrefix(verdict.Percent(share), "+")
}

func (r *Report) sensitivity(detectable *float64) string {
	const remedy = "record with a larger --budget."
	switch {
	case detectable == nil:
		return "The budget is too small to tell: the smallest loss it could have seen is more than 100%; " + remedy
	case *detectable > gate.Ample(r.Tolerance):
		return fmt.Sprintf("The budget is too small to tell a small loss: the smallest it could have seen is %s; to see less, %s", percent(*detectable), remedy)
	}
	return fmt.Sprintf("A loss of %s would be caught 9 times in 10.", percent(*detectable))
}

func (r *Report) solverSentences() []string {
	if !r.Regressed() {
		opening := fmt.Sprintf("No loss beyond the tolerance of %v was found.", Tolerance(r.Tolerance))
		if r.Identical {
			opening = "No regression: every run gave the same result as before."
		} else if r.Verdict == verdict.Better {
			opening = fmt.Sprintf("No regression: the solver got better by %s. Record the baseline again to keep that.", percent(-r.Overall.Loss))
		}
		if r.Overall.Pairs == 0 {
			return []string{"No new failures, but no pair of runs has two solutions to compare; use a larger cutoff."}
		}
		sentences := []string{opening + " " + r.sensitivity(r.Overall.Detectable)}
		for _, f := range r.findings() {
			if f.Verdict == gate.Tolerated {
				sentences = append(sentences, fmt.Sprintf("A real loss in %s passes, as it is not clearly above the tolerance: %s.", f.Name, describe(f)))
			}
		}
		return sentences
	}
	var sentences []string
	for _, f := range r.Failures {
		sentences = append(sentences, fmt.Sprintf("REGRESSION: %v.", f))
	}
	for _, f := range r.findings() {
		if f.Verdict == verdict.Worse {
			sentences = append(sentences, fmt.Sprintf("REGRESSION in %s: %s.", f.Name, describe(f)))
		}
	}
	return sentences
}

func describe(f gate.Finding) string {
	if f.Low == nil {
		return fmt.Sprintf("%s is too few to tell", term.Count(f.Pairs, "pair"))
	}
	return fmt.Sprintf("the loss in %s is %s, between %s and %s; the smallest that could have been seen is %s",
		f.Basis, verdict.Percent(f.Loss), verdict.Percent(*f.Low), verdict.Percent(*f.High), percent(*f.Detectable))
}

func (r *Report) tableSentence() string {
	s := r.Retune
	if len(s.Gains) == 0 || s.Gains[0].Low == nil {
		return "There are too few instances to tell whether the table is stale; add some."
	}
	all := s.Gains[0]
	result := fmt.Sprintf("after %s of tuning, the gain on %s is %s", term.Count(s.Runs.Tuning, "run"),
		term.Count(all.Instances, "held-out instance"), verdict.Percent(all.Gain))
	if s.Training > 0 {
		result += fmt.Sprintf(" (%d were training instances of the committed table, and favour it)", s.Training)
	}
	if !s.Stale {
		return fmt.Sprintf("The table is not shown to be stale: %s, where it would take %s.", result, verdict.Percent(r.Tolerance+all.Gain-*all.Low))
	}
	won := s.Gains[slices.IndexFunc(s.Gains, func(g gate.Gain) bool { return g.Stale })]
	return fmt.Sprintf("STALE: %s, and at least %s in %s. The proposed table is in %s.", result, verdict.Percent(*won.Low), won.Name, s.Proposal)
}

// findings lists each comparison once: with one row, the overall one would repeat it.
func (r *Report) findings() []gate.Finding {
	all := slices.Concat(r.Rows, []gate.Finding{r.Overall}, r.Effort)
	return slices.DeleteFunc(all, func(f gate.Finding) bool {
		return len(r.Rows) == 1 && f.Name == gate.Overall && r.Rows[0].Name != gate.Overall
	})
}

var findingsHeader = []string{"row", "compared", "instances", "pairs", "loss [bounds]", "could see", "verdict"}

func (r *Report) findingRows() (rows [][]string) {
	for _, f := range r.findings() {
		loss, detectable := verdict.Percent(f.Loss), "nothing"
		if f.Low != nil {
			loss, detectable = fmt.Sprintf("%s [%s, %s]", loss, verdict.Percent(*f.Low), verdict.Percent(*f.High)), percent(*f.Detectable)
		}
		rows = append(rows, []string{f.Name, string(f.Basis), strconv.Itoa(f.Instances), strconv.Itoa(f.Pairs), loss, detectable, string(f.Verdict)})
	}
	return rows
}

// details is the text that must keep its lines: the causes of failures, and the table's diff.
func (r *Report) details() (blocks []string) {
	if r.Judgement != nil {
		for _, f := range r.Failures {
			if text := details(f); text != "" {
				blocks = append(blocks, text)
			}
		}
	}
	if r.Stale() {
		blocks = append(blocks, strings.Join(r.Retune.Diff, "\n"))
	}
	return blocks
}

func details(f gate.Failure) string {
	text := f.Note
	if f.Command != "" {
		text += "\nTo repeat it: " + f.Command
	}
	if text == "" {
		return ""
	}
	return "On " + f.Instances[0] + ": " + strings.TrimSpace(text)
}

// Print writes the report for a terminal.
func (r *Report) Print(w io.Writer) {
	if r.Judgement != nil {
		term.Table(w, findingsHeader, r.findingRows())
		fmt.Fprintln(w)
	}
	for _, sentence := range r.Summary {
		fmt.Fprintln(w, strings.Join(term.Wrap(term.Clean(sentence), term.Width), "\n"))
	}
	for _, block := range r.details() {
		fmt.Fprintf(w, "\n%s\n", term.CleanLines(block))
	}
}
