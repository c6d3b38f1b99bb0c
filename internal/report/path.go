package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"racetune/internal/base/term"
	"racetune/space"
)

// path lists the changes from the origin to the winner, the most helpful first. It is nil if there are none.
func (c *class) path() *grid {
	const mostSteps = 10
	origin, name := c.origin()
	current, err := c.study.setup.Space.Closest(origin)
	if origin == nil || err != nil || current.Key() == c.winner.config.Key() {
		return nil
	}
	first := name + " values"
	if !slices.Equal(current.Settings(), origin) {
		first += ", moved into the tuned ranges"
	}
	g := &grid{Header: []string{"Step", "Predicted", "Measured"}, Rows: [][]string{c.step(first, current)}}
	for current.Key() != c.winner.config.Key() {
		next, change := c.bestChange(current)
		if next.IsZero() || len(g.Rows) == mostSteps {
			next, change = c.winner.config, "the remaining changes together"
		}
		g.Rows, current = append(g.Rows, c.step(change, next)), next
	}
	return g
}

// bestChange gives one parameter the winner's value. Those that wake with it take theirs too.
// The configuration is zero if every single change is forbidden.
func (c *class) bestChange(current space.Config) (best space.Config, change string) {
	winner, least := c.winner.config, math.Inf(1)
	held := slices.Concat(current.Settings(), slices.DeleteFunc(winner.Settings(), func(s space.Setting) bool { return current.Active(s.Name) }))
	for i, s := range held {
		if !winner.Active(s.Name) || winner.Text(s.Name) == s.Value {
			continue
		}
		settings := slices.Clone(held)
		settings[i].Value = winner.Text(s.Name)
		next, err := c.study.setup.Space.Parse(settings)
		if err != nil {
			continue
		}
		if loss := c.predicted(next).mean; loss < least {
			best, least = next, loss
			change = fmt.Sprintf("%s\n%s → %s", c.ownName(s.Name), cmp.Or(s.Value, `""`), cmp.Or(settings[i].Value, `""`))
		}
	}
	return best, change
}

func (c *class) step(change string, config space.Config) []string {
	other := c.byKey[config.Key()]
	if other == c.winner {
		return []string{change, "the winner", term.Count(len(other.runs), "run")}
	}
	return []string{change, c.predicted(config).String(), c.spellMeasured(other)}
}

func (c *class) spellMeasured(other *candidate) string {
	if other == nil {
		return "not run"
	}
	g, ok := c.measured(other)
	if !ok {
		return "not run on the winner's instances"
	}
	return fmt.Sprintf("%s\non %s", g, term.Count(g.instances, "instance"))
}
