package features

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"racetune/internal/base/input"
)

// maxFeatures is far above the 140 or so of the largest published feature sets.
const maxFeatures = 10_000

// File holds the user's own features, one row per instance.
type File struct {
	names  []string
	byStem map[string][]entry
}

type entry struct {
	parts []string // of the instance's path
	line  int
	set   Set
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
	g, err := readGrid(path, norm.NFC.String(text))
	if err != nil {
		return nil, err
	}
	if len(g.rows) == 0 {
		return nil, input.Errorf(path, g.header.line, "there is a header but no instance; add one row per instance")
	}
	f := &File{byStem: map[string][]entry{}}
	sets := make([]Set, len(g.rows))
	fileMark := g.fileMark()
	for column := 1; column < g.header.width(); column++ {
		if g.header.fields[column] == "" {
			continue
		}
		f.names = append(f.names, g.name(column))
		if err := g.readColumn(column, fileMark, sets); err != nil {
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

func (f *File) add(path string, r record, set Set) error {
	if r.field(0) == "" {
		return input.Errorf(path, r.line, "the first column is empty; it must name the instance")
	}
	e := entry{parts: pathParts(r.field(0)), line: r.line, set: set}
	key := stem(e.parts)
	// Rows with one stem are usually few. Looking at the last ones only keeps a file of look-alikes linear.
	known := f.byStem[key]
	for _, other := range known[max(0, len(known)-1000):] {
		if !slices.Equal(other.parts, e.parts) {
			continue
		}
		if slices.Equal(other.set, set) {
			return nil
		}
		return input.Errorf(path, r.line, "%q has other values in line %d; keep one of the two rows", r.field(0), other.line)
	}
	f.byStem[key] = append(known, e)
	return nil
}

// Names lists the features in the order of their columns.
func (f *File) Names() []string { return slices.Clone(f.names) }

// For finds an instance's row. The row may give more or less of the path, and
// may lack the file's extension. Of several rows, the one that shares the
// longest end of the path counts; if that leaves a tie, none does.
func (f *File) For(instance string) (Set, bool) {
	parts := pathParts(norm.NFC.String(instance))
	var best Set
	bestScore, tied := -1, false
	for _, e := range f.byStem[stem(parts)] {
		switch score := likeness(parts, e.parts); {
		case score > bestScore:
			best, bestScore, tied = e.set, score, false
		case score == bestScore && !slices.Equal(e.set, best):
			tied = true
		}
	}
	if bestScore < 0 || tied {
		return nil, false
	}
	return best, true
}

func pathParts(name string) []string {
	return strings.Split(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/")
}

// stem is the file's name without the extensions that say how it is stored.
func stem(parts []string) string {
	name := strings.ToLower(parts[len(parts)-1])
	for {
		// "g125.17" and "graph.b1" are names, not a name and a type.
		ext := path.Ext(name)
		if ext == "" || ext == name || ext != ".bz2" && strings.ContainsAny(ext, "0123456789") {
			return name
		}
		name = strings.TrimSuffix(name, ext)
	}
}

// likeness ranks two paths with one stem: by shared folders, then by the exact name, then by
// the whole path. It is -1 for different files, such as a.cnf and a.wcnf.
func likeness(a, b []string) int {
	nameA, nameB := a[len(a)-1], b[len(b)-1]
	if x, y := strings.ToLower(nameA)+".", strings.ToLower(nameB)+"."; !strings.HasPrefix(x, y) && !strings.HasPrefix(y, x) {
		return -1
	}
	score := 0
	for back := 2; back <= min(len(a), len(b)) && a[len(a)-back] == b[len(b)-back]; back++ {
		score += 4
	}
	if nameA == nameB {
		score += 2
	}
	if slices.Equal(a, b) {
		score++
	}
	return score
}

func (g *grid) name(column int) string {
	return strings.Join(strings.Fields(g.header.fields[column]), " ")
}

func (g *grid) cells(column int) []string {
	cells := make([]string, len(g.rows))
	for i, r := range g.rows {
		if cell := r.field(column); !isMissing(cell) {
			cells[i] = cell
		}
	}
	return cells
}

// fileMark is the decimal mark for columns that do not show their own, or 0 if nothing shows it.
func (g *grid) fileMark() byte {
	var all []string
	for _, r := range g.rows[:min(len(g.rows), 1000)] {
		all = append(all, r.fields[min(1, len(r.fields)):]...)
	}
	mark := decimalMark(all)
	if mark == 0 && g.delimiter == ',' {
		return '.'
	}
	return mark
}

// readColumn adds one feature to the set of every row that has it.
func (g *grid) readColumn(column int, fileMark byte, sets []Set) error {
	name, cells := g.name(column), g.cells(column)
	known := cmp.Or(decimalMark(cells), fileMark)
	values := make([]Value, len(cells))
	numbers, stray := 0, []int(nil)
	for i, cell := range cells {
		x, ok := parseNumber(cell, cmp.Or(known, '.'))
		switch {
		case ok && known == 0 && ambiguous(cell, g.delimiter):
			return input.Errorf(g.path, g.rows[i].line,
				"%s is %q, and nothing shows whether that mark is decimal; save without thousands separators, or with a fourth decimal", name, cell)
		case ok:
			values[i] = Value{Name: name, Number: x}
			numbers++
		case cell != "" && !strings.EqualFold(cell, "none"):
			stray = append(stray, i)
		}
	}
	// A few words among numbers are slips, the more so if they hold digits. Many make it a column of texts.
	if len(stray) > 0 && (numbers >= 9*len(stray) || numbers >= 2*len(stray) && strings.ContainsAny(cells[stray[0]], "0123456789")) {
		return input.Errorf(g.path, g.rows[stray[0]].line,
			"%s is %q, but a number in other rows; correct it, or leave it empty if it is unknown", name, cells[stray[0]])
	}
	for i, cell := range cells {
		if isText := len(stray) > 0 || numbers == 0; isText && cell != "" {
			values[i] = Value{Name: name, Text: cell}
		}
		if values[i].Name != "" {
			sets[i] = append(sets[i], values[i])
		}
	}
	return nil
}

// ambiguous reports whether a cell such as 1,234 reads as two different numbers. A point
// is only in doubt between semicolons, which countries with a decimal comma use.
func ambiguous(cell string, delimiter rune) bool {
	withPoint, _ := parseNumber(cell, '.')
	withComma, ok := parseNumber(cell, ',')
	return ok && withPoint != withComma && (delimiter == ';' || strings.Contains(cell, ","))
}
