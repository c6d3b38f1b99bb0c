package features

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"racetune/internal/base/input"
)

// index finds an instance's row by the end of its path. It is not safe for concurrent use.
type index struct {
	byPath map[string]*entry
	byStem map[string]*group
}

type entry struct {
	parts []string // of the instance's path
	line  int
	set   Set
}

// group holds the rows that share a stem and their last folders.
type group struct {
	rows     []*entry
	byFolder map[string]*group // by the folder before those; made when first needed
	byName   map[string]match  // the answers so far
}

// match is the closest row, which is nil if there is none or a tie.
type match struct {
	row       *entry
	closeness int // 0 if there is none
}

func (x *index) add(file string, r record, set Set) error {
	if r.field(0) == "" {
		return input.Errorf(file, r.line, "the first column is empty; it must name the instance")
	}
	if x.byPath == nil {
		x.byPath, x.byStem = map[string]*entry{}, map[string]*group{}
	}
	e := &entry{parts: pathParts(r.field(0)), line: r.line, set: set}
	whole := strings.Join(e.parts, "/")
	switch other := x.byPath[whole]; {
	case other == nil:
		x.byPath[whole] = e
		join(x.byStem, stem(e.parts), e)
	case !slices.Equal(other.set, set):
		return input.Errorf(file, r.line, "%q has other values in line %d; keep one of the two rows", r.field(0), other.line)
	}
	return nil
}

func join(groups map[string]*group, key string, e *entry) {
	if groups[key] == nil {
		groups[key] = &group{}
	}
	groups[key].rows = append(groups[key].rows, e)
}

// For finds an instance's row. The row may give more or less of the path, and
// may lack the file's extension. Of several rows, the one that shares the
// longest end of the path counts; if that leaves a tie, none does.
func (x *index) For(instance string) (Set, bool) {
	sets, found := x.ForAll([]string{instance})
	return sets[0], found[0]
}

// ForAll is For, but does not lend the row for a/x.cnf to b/x.cnf if both are among the instances.
func (x *index) ForAll(instances []string) (sets []Set, found []bool) {
	sets, found = make([]Set, len(instances)), make([]bool, len(instances))
	matches, mostFolders := make([]match, len(instances)), map[*entry]int{}
	for i, instance := range instances {
		parts := pathParts(norm.NFC.String(instance))
		m := x.byStem[stem(parts)].find(parts, 0)
		if exact := x.byPath[strings.Join(parts, "/")]; exact != nil {
			m.row = exact
		}
		matches[i], mostFolders[m.row] = m, max(mostFolders[m.row], m.closeness/perFolder)
	}
	for i, m := range matches {
		if found[i] = m.row != nil && m.closeness/perFolder == mostFolders[m.row]; found[i] {
			sets[i] = m.row.set
		}
	}
	return sets, found
}

// perFolder makes a shared folder count for more than an exact name.
const perFolder = 4

// find looks among rows that share so many folders with the path, first at those that share one more.
func (g *group) find(parts []string, shared int) match {
	if g == nil {
		return match{}
	}
	if g.byName == nil {
		g.byName, g.byFolder = map[string]match{}, map[string]*group{}
		for _, e := range g.rows {
			if at := len(e.parts) - shared - 2; at >= 0 {
				join(g.byFolder, e.parts[at], e)
			}
		}
	}
	if at := len(parts) - shared - 2; at >= 0 {
		if m := g.byFolder[parts[at]].find(parts, shared+1); m.closeness > 0 {
			return m
		}
	}
	name := parts[len(parts)-1]
	best, known := g.byName[name]
	for i := 0; !known && i < len(g.rows); i++ {
		e := g.rows[i]
		switch alike := likeness(name, e.parts[len(e.parts)-1]); {
		case alike > 0 && shared*perFolder+alike > best.closeness:
			best = match{e, shared*perFolder + alike}
		case alike > 0 && shared*perFolder+alike == best.closeness && best.row != nil && !slices.Equal(e.set, best.row.set):
			best.row = nil
		}
	}
	g.byName[name] = best
	return best
}

// likeness is 2 for the same name, 1 if one name adds extensions to the other, and 0 for a.cnf and a.wcnf.
func likeness(a, b string) int {
	switch x, y := strings.ToLower(a)+".", strings.ToLower(b)+"."; {
	case a == b:
		return 2
	case strings.HasPrefix(x, y) || strings.HasPrefix(y, x):
		return 1
	}
	return 0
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
