package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"

	"racetune/internal/base/term"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/tuner"
)

func (e *evidence) race() section {
	s := section{ID: "race", Title: "The race", Parts: e.perClass("race", (*class).raceChart),
		Lead: "The configurations that got the most runs, named by how they differ from the winner or, in another family, from its defaults. " +
			"The list below gives each letter's values. " +
			"Each tick is a run. A cross marks one that a statistical test dropped; the others fell behind in the model, or stayed to the end."}
	if len(s.Parts) == 0 {
		return s
	}
	s.Parts[0].Grid = e.fates()
	if len(e.events) > 0 {
		s.Parts = append(s.Parts, part{Grid: e.decisions()})
	}
	return s
}

// lanes is how many configurations of a class the race shows.
const lanes = 8

func (e *evidence) fates() *grid {
	g := &grid{Summary: "Each of them, how it ended, and on what evidence", Header: []string{"Class", "Configuration", "Runs", "Behind the winner", "End"}}
	for _, c := range e.classes {
		for i, other := range c.mostRun(lanes)[1:] {
			end := fmt.Sprintf("not run again after run %d", other.runs[len(other.runs)-1].at)
			if event, ok := c.dropped(other); ok {
				end = fmt.Sprintf("dropped at run %d: %s", event.Run, event.Evidence)
			}
			name := letter(i) + ": " + shorten(c.describe(other.config).Versus(c.Config), 400)
			g.Rows = append(g.Rows, []string{c.Name, name, strconv.Itoa(len(other.runs)), c.spellMeasured(other), end})
		}
	}
	return g
}

func (c *class) raceChart() *chart {
	const ticksPerLane = 40
	field := c.mostRun(lanes)
	names := []string{fmt.Sprintf("winner (%d)", len(c.winner.runs))}
	for i, other := range field[1:] {
		names = append(names, fmt.Sprintf("%s: %s (%d)", letter(i), c.brief(c.describe(other.config)), len(other.runs)))
	}
	drawing := newChart(c.study.runAxis(), listing("configuration (runs)", names))
	drawing.height = max(drawing.height, 130)
	for i, other := range field {
		y, colour, last := drawing.y.at(i), blue, other.runs[len(other.runs)-1].at
		if other == c.winner {
			colour = vermilion
		}
		drawing.line("", faded(colour, 0x50), 1.5, xy(float64(other.runs[0].at), y), xy(float64(last), y))
		var ticks []plotter.XY
		for _, r := range thin(other.runs, ticksPerLane) {
			ticks = append(ticks, xy(float64(r.at), y))
		}
		drawing.points("", colour, tick{}, 3, ticks...)
		if event, ok := c.dropped(other); ok && other != c.winner {
			drawing.points("", black, cross, 4.5, xy(float64(event.Run), y))
		}
	}
	return drawing
}

func letter(lane int) string { return string(rune('A' + lane)) }

// brief names a configuration in the room that an axis has: by its differences, or else by their number.
func (c *class) brief(config table.Config) string {
	const room = 22
	family := config.Family()
	name := strings.TrimPrefix(config.Versus(c.Config), family+" ")
	if family != c.Config.Family() {
		name = config.String()
		if defaults, err := c.study.setup.Space.Parse(table.Joint(family, nil)); err == nil {
			if name = config.Versus(c.describe(defaults)); slices.Equal(config.Settings(), c.describe(defaults).Settings()) {
				name = family + " defaults"
			}
		}
	}
	if len(name) <= room {
		return name
	}
	changes := term.Count(strings.Count(name, "="), "change")
	if family != c.Config.Family() {
		return family + ", " + changes
	}
	return changes
}

// dropped returns the last event in which a test dropped the candidate from this class's race.
func (c *class) dropped(other *candidate) (study.Event, bool) {
	settings := other.config.Settings()
	for _, event := range slices.Backward(c.study.events) {
		if event.Kind == tuner.Dropped && slices.Equal(event.Config, settings) && (event.Class == c.row || c.study.learned()) {
			return event, true
		}
	}
	return study.Event{}, false
}

// learned reports whether classes were split during the study. An event's class is then not a row of the final table.
func (e *evidence) learned() bool {
	return slices.ContainsFunc(e.events, func(event study.Event) bool { return event.Kind == tuner.Split })
}

func (e *evidence) decisions() *grid {
	g := &grid{Summary: "Every decision, with its evidence", Header: []string{"Run", "Decision", "Configuration", "Evidence"}}
	if len(e.events) > mostListed {
		g.Summary = fmt.Sprintf("The last %d of %d decisions, with their evidence", mostListed, len(e.events))
	}
	named := !e.learned() && len(e.table.Rows) > 1
	for _, event := range e.events[max(0, len(e.events)-mostListed):] {
		decision := map[tuner.EventKind]string{tuner.Leader: "leads", tuner.Dropped: "dropped", tuner.Split: "gets its own class"}[event.Kind]
		if named && event.Class >= 0 && event.Class < len(e.table.Rows) {
			decision += " in " + e.table.Rows[event.Class].Name
		}
		text := spellSettings(event.Config)
		if config, err := e.setup.Space.Parse(event.Config); err == nil && event.Config != nil {
			text = table.ConfigOf(e.setup.Space, config).String()
		}
		g.Rows = append(g.Rows, []string{strconv.Itoa(event.Run), decision, shorten(text, 400), event.Evidence})
	}
	return g
}
