package failures

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/scenario/features"
)

const maxPrinted = 5

// Pattern says in a sentence what the group's runs have in common.
func (g Group) Pattern() string {
	switch {
	case g.Local && len(g.Shared) > 0:
		return fmt.Sprintf("All have %s, as have %d of the other runs on these instances.", g.Rule(), g.Matching-g.Runs)
	case g.Tentative:
		return fmt.Sprintf("No run with %s succeeded, but there are too few to be sure that this is why.", g.Rule())
	case len(g.Shared) == 0 && g.Runs < 3:
		return "These are too few to show what sets them apart."
	case len(g.Shared) == 0:
		return "No parameter value or instance explains this."
	case g.Runs == g.Matching && !slices.ContainsFunc(g.Shared, func(c features.Condition) bool { return c.Feature == "" }):
		return fmt.Sprintf("All have %s, and no such run succeeded; consider forbidding that.", g.Rule())
	}
	return fmt.Sprintf("All have %s; %d of the %d such runs failed.", g.Rule(), g.Runs, g.Matching)
}

// Print describes the largest groups. repeat returns the command that repeats a run, or "" if there is none.
func Print(w io.Writer, groups []Group, repeat func(run int) string) {
	var text strings.Builder
	for _, g := range groups[:min(len(groups), maxPrinted)] {
		fmt.Fprintf(&text, "%s failed: %s\n  %s\n", term.Count(g.Runs, "run"), g.Cause, g.Pattern())
		if command := repeat(g.Example); command != "" {
			fmt.Fprintf(&text, "  To repeat one:\n    %s\n", command)
		}
		for line := range strings.Lines(g.Output) {
			fmt.Fprintf(&text, "  %s\n", strings.TrimSuffix(line, "\n"))
		}
	}
	if len(groups) > maxPrinted {
		rest := 0
		for _, g := range groups[maxPrinted:] {
			rest += g.Runs
		}
		fmt.Fprintf(&text, "%s failed in other ways; `racetune runs` lists them.\n", term.Count(rest, "run"))
	}
	fmt.Fprint(w, term.CleanLines(text.String()))
}
