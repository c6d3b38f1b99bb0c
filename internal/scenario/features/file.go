package features

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
)

// maxFeatures is far above the 140 or so of the largest published feature sets.
const maxFeatures = 10_000

// File holds the user's own features, one row per instance.
type File struct {
	index
	names []string
}

// ReadCSV reads a table whose header names the features and whose first column
// names the instances, as SMAC's feature files do. It takes any usual delimiter,
// decimal commas, title rows, columns of text and missing values.
func ReadCSV(path string) (*File, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	return parseCSV(path, text)
}

func parseCSV(path, text string) (*File, error) {
	g, err := readGrid(path, text)
	switch {
	case err != nil:
		return nil, err
	case g.header.fields == nil:
		return nil, input.Errorf(path, 0, "no features found; write a header such as instance,size,kind and then one row per instance")
	case g.headless():
		return nil, input.Errorf(path, g.header.line, "this row holds values, not names; add a header such as instance,size,kind")
	case len(g.rows) == 0:
		return nil, input.Errorf(path, g.header.line, "there is a header but no instance; add one row per instance")
	case g.header.width()-1 > maxFeatures:
		return nil, input.Errorf(path, g.header.line, "%d features are more than the limit of %d; keep those that may matter", g.header.width()-1, maxFeatures)
	}
	f, sets, seen := &File{}, make([]Set, len(g.rows)), map[string]bool{}
	for column := 1; column < g.header.width(); column++ {
		name := g.name(column)
		if name == "" {
			continue
		}
		if seen[strings.ToLower(name)] {
			return nil, input.Errorf(path, g.header.line, "two columns are named %q; rename one", name)
		}
		f.names, seen[strings.ToLower(name)] = append(f.names, name), true
		if err := g.readFeature(column, sets); err != nil {
			return nil, err
		}
	}
	for i, r := range g.rows {
		if err := f.add(path, r, sets[i]); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Names lists the features in the order of their columns.
func (f *File) Names() []string { return slices.Clone(f.names) }

// readFeature adds a column to the set of every row that has a value in it.
func (g *grid) readFeature(column int, sets []Set) error {
	cells, numbers, err := g.column(column)
	if err != nil {
		return err
	}
	count, stray := 0, []int(nil)
	for i, cell := range cells {
		if numbers[i] != "" {
			count++
		} else if cell != "" && !strings.EqualFold(cell, "none") {
			stray = append(stray, i)
		}
	}
	// A few words among numbers are slips, the more so if they hold digits. Many make it a column of texts.
	if len(stray) > 0 && (count >= 9*len(stray) || count >= 2*len(stray) && strings.ContainsAny(cells[stray[0]], "0123456789")) {
		return g.fault(stray[0], column, "but a number in other rows; correct it, or leave it empty if it is unknown")
	}
	name := g.name(column)
	for i, cell := range cells {
		if isText := len(stray) > 0 || count == 0; isText && cell != "" {
			sets[i] = append(sets[i], Value{Name: name, Text: cell})
		} else if numbers[i] != "" {
			x, _ := strconv.ParseFloat(numbers[i], 64) // only infinity fails, and becomes the largest number
			sets[i] = append(sets[i], Value{Name: name, Number: max(-math.MaxFloat64, min(x, math.MaxFloat64))})
		}
	}
	return nil
}
