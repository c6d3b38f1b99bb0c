package irace

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

// ReadConfigurations reads a file of initial configurations: a line of parameter names, then a
// line of values for each. Repeated and forbidden ones are left out, and named in the notes.
func ReadConfigurations(path string, s *space.Space) (configs []space.Config, notes []string, err error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, nil, err
	}
	return parseConfigurations(path, text, s)
}

func parseConfigurations(name, text string, s *space.Space) ([]space.Config, []string, error) {
	t := configTable{Log: spacefile.Log{File: name}, space: s, seen: map[string]int{}}
	for line, content := range spacefile.Lines(text, `"'`) {
		fields, err := spacefile.Fields(content, `"'`)
		switch {
		case t.Full():
			return nil, nil, t.Err()
		case err != nil:
			t.Faultf(line, "%w", err)
		case t.columns != nil:
			t.readRow(line, fields)
		case !t.readHeader(line, fields):
			return nil, nil, t.Err()
		}
	}
	if t.columns == nil {
		t.Faultf(0, "it has no configurations; write a line of parameter names, then a line of values")
	}
	if err := t.Err(); err != nil {
		return nil, nil, err
	}
	return t.configs, t.Notes, nil
}

type configTable struct {
	spacefile.Log
	space   *space.Space
	columns []*space.Param // nil for the bookkeeping columns that irace prints
	configs []space.Config
	seen    map[string]int
}

func (t *configTable) readHeader(line int, fields []string) (ok bool) {
	params := t.space.Params()
	names := make([]string, len(params))
	for i := range params {
		names[i] = params[i].Name
	}
	for _, field := range fields {
		i, exact := t.space.Index(field)
		if !exact {
			i = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, field) })
		}
		switch {
		case t.Full():
			return false
		case i < 0 && strings.HasPrefix(field, ".") && strings.HasSuffix(field, "."):
			t.columns = append(t.columns, nil)
		case i < 0:
			t.Faultf(line, "the column %q is no parameter%s", field, input.Suggest(field, names))
		case slices.Contains(t.columns, &params[i]):
			t.Faultf(line, "the column %s appears twice", field)
		default:
			t.columns = append(t.columns, &params[i])
		}
	}
	return len(t.columns) == len(fields)
}

func (t *configTable) readRow(line int, fields []string) {
	settings, err := t.settings(fields)
	var c space.Config
	if err == nil {
		c, err = t.space.Parse(settings)
	}
	switch {
	case errors.Is(err, space.ErrForbidden):
		t.Notef(line, "%v, so it is left out", err)
	case err != nil:
		t.Faultf(line, "%w", err)
	case t.seen[c.Key()] > 0:
		t.Notef(line, "this repeats line %d, so it is left out", t.seen[c.Key()])
	default:
		t.seen[c.Key()], t.configs = line, append(t.configs, c)
		for _, setting := range settings {
			if !c.Active(setting.Name) {
				t.Notef(line, "%s is inactive here, so its value %s is dropped", setting.Name, setting.Value)
			}
		}
	}
}

func (t *configTable) settings(fields []string) ([]space.Setting, error) {
	if len(fields) == len(t.columns)+1 {
		fields = fields[1:] // a row label
	}
	if len(fields) != len(t.columns) {
		return nil, fmt.Errorf("%d values for %d columns; write NA for an inactive parameter", len(fields), len(t.columns))
	}
	var settings []space.Setting
	for i, p := range t.columns {
		value := fields[i]
		if p == nil || (value == "NA" || value == "<NA>") && !slices.Contains(p.Values, value) {
			continue
		}
		if x, err := strconv.ParseFloat(value, 64); err == nil && p.Kind == space.Real && p.Digits > 0 && x != p.Low && x != p.High {
			value = strconv.FormatFloat(x, 'f', p.Digits, 64)
		}
		settings = append(settings, space.Setting{Name: p.Name, Value: value})
	}
	return settings, nil
}
