package scenario

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run/program"
)

var plainMeasures = map[string]program.Protocol{"cputime": program.CPUTime, "memory": program.PeakMemory}

// readMeasures gives a program the measures that it lacks.
func (r *nativeReader) readMeasures(spec *program.Spec, given entries) {
	const forms = "write {regex: 'peak (\\S+)'}, {json: peak}, cputime or memory"
	for _, e := range given {
		m := program.Measure{Name: e.name.value}
		var where struct{ Regex, JSON word }
		switch {
		case m.Name == objective.Cost || m.Name == "" || m.Name[0] == '-' || strings.ContainsAny(m.Name, "<>="):
			r.failf(e.name.line, "a measure cannot be called %q; give it another name", m.Name)
		case e.node.Kind == yaml.ScalarNode:
			if m.Source = plainMeasures[input.FoldKey(cmp.Or(e.node.Value, m.Name))]; m.Source == "" {
				r.failf(e.name.line, "where does the program put %s? %s", m.Name, forms)
			}
		case !r.decode(e.node, input.Fields{"regex": &where.Regex, "json": &where.JSON}):
		case (where.Regex.value == "") == (where.JSON.value == ""):
			r.failf(e.name.line, "a measure needs one pattern or one field; %s", forms)
		case where.JSON.value != "":
			m.Source, m.Field = program.JSON, where.JSON.value
		default:
			m.Source, m.Pattern = program.Regex, where.Regex.value
			_, err := program.CompilePattern(m.Pattern)
			r.check(where.Regex.line, err)
		}
		if !slices.Contains(measureNames(spec), m.Name) {
			spec.Measures = append(spec.Measures, m)
		}
	}
}

func measureNames(spec *program.Spec) (names []string) {
	for _, m := range spec.Measures {
		names = append(names, m.Name)
	}
	return names
}

// readRequirements reads the measures that all programs have, and what is asked of them.
func (r *nativeReader) readRequirements(doc *nativeDocument) {
	if r.faults > 0 {
		return
	}
	for _, f := range r.Families {
		if f.Program != nil && f.Program.Protocol != program.Function {
			r.readMeasures(f.Program, doc.Lone.Measures)
		}
	}
	if line := doc.Lone.Measures.line(); line > 0 && (!r.reports() || r.reports(program.Function)) {
		r.failf(line, "only a program with a `command` has `measures` to declare; a function returns its own, and every run has cputime")
	}
	for _, text := range doc.Require.items {
		if limit, err := objective.ParseLimit(text.value); r.check(text.line, err) {
			r.needMeasure(word{limit.Measure, text.line})
			r.Require = append(r.Require, limit)
		}
	}
	if r.TradeOff = doc.TradeOff.value; doc.TradeOff.given() {
		r.needMeasure(word{objective.TradeOff(r.TradeOff).Measure, doc.TradeOff.line})
	}
	if r.Limited() && r.Capping && doc.Capping.given() {
		r.failf(doc.Capping.line, "a capped run does not show its measures; remove `capping`")
	}
}

// needMeasure makes sure that every family has a measure.
func (r *nativeReader) needMeasure(name word) {
	if name.value == objective.Cost {
		r.failf(name.line, "cost is the objective itself; name another measure, or write `stop_at` to stop at a cost")
		return
	}
	families := r.Families
	if families == nil {
		families = []Family{{}} // all that are built in
	}
	for _, f := range families {
		switch {
		case name.value == objective.CPUTime:
		case f.Program == nil:
			r.failf(name.line, "a built-in family has only the measure cputime, and not %q", name.value)
			return
		case f.Program.Protocol == program.Function || slices.Contains(measureNames(f.Program), name.value):
		case name.value == "memory":
			f.Program.Measures = append(f.Program.Measures, program.Measure{Name: name.value, Source: program.PeakMemory})
		default:
			known := append(measureNames(f.Program), objective.CPUTime, "memory")
			r.failf(name.line, "%s has no measure %q%s", cmp.Or(f.Name, "the program"), name.value, cmp.Or(input.Suggest(name.value, known), "; add it to `measures`"))
		}
	}
}

// Limited reports whether a measure counts beside the objective.
func (s *Scenario) Limited() bool { return len(s.Needed()) > 0 }

// Needed names the measures that count beside the objective.
func (s *Scenario) Needed() (names []string) {
	for _, limit := range s.Require {
		names = append(names, limit.Measure)
	}
	if s.TradeOff != "" {
		names = append(names, objective.TradeOff(s.TradeOff).Measure)
	}
	return names
}
