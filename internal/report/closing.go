package report

import (
	"fmt"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/study/failures"
)

func (e *evidence) failures() section {
	const mostGroups = 8
	s := section{ID: "failures", Title: "Failures", Parts: []part{{Text: e.tally()}}}
	groups := failures.Find(e.all)
	for _, g := range groups[:min(len(groups), mostGroups)] {
		example := e.all[g.Example]
		s.Parts = append(s.Parts, part{
			Title: fmt.Sprintf("%s: %s", term.Count(g.Runs, "run"), shorten(g.Cause, 300)),
			Text:  g.Pattern(),
			Code: strings.TrimSpace(fmt.Sprintf("instance: %s\nseed: %d\nconfiguration: %s\n\n%s",
				shorten(example.Instance, 500), e.seeds[g.Example], shorten(spellSettings(example.Settings), 4000), shorten(g.Output, 4000))),
		})
	}
	if len(groups) > mostGroups {
		s.Parts = append(s.Parts, part{Text: fmt.Sprintf("There are %d rarer causes; racetune runs lists every run.", len(groups)-mostGroups)})
	}
	return s
}

// tally counts the runs that did not end with a value.
func (e *evidence) tally() string {
	counts := map[objective.Status]int{}
	for _, r := range e.all {
		counts[r.Status]++
	}
	var facts []string
	for _, ending := range []struct {
		status objective.Status
		words  string
	}{
		{objective.Crashed, "crashed"}, {objective.Wrong, "gave a wrong answer"}, {objective.Timeout, "timed out"},
		{objective.Infeasible, "found no feasible solution"}, {objective.Capped, "were stopped early"},
	} {
		if n := counts[ending.status]; n > 0 {
			facts = append(facts, fmt.Sprintf("%d %s", n, ending.words))
		}
	}
	if facts == nil {
		return fmt.Sprintf("None of the %s failed.", term.Count(len(e.all), "run"))
	}
	return fmt.Sprintf("Of %s, %s.", term.Count(len(e.all), "run"), strings.Join(facts, ", "))
}

func (e *evidence) repeat() section {
	if p := e.setup.Programs[""]; p != nil && p.Function != "" { // the call is in the client's own code
		return section{}
	}
	lead := fmt.Sprintf("Run this with racetune %s where the study was started, and give it a new folder with --out.", e.stage().Racetune)
	if len(e.setup.Stages) > 1 {
		lead += " This study was resumed with changes, so one run of the last command need not give the very same table."
	}
	return section{ID: "repeat", Title: "Repeat this study", Lead: lead,
		Parts: []part{{Code: e.setup.Settings.Command()}}}
}
