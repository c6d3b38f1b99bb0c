package features

import (
	"slices"
	"strings"

	"racetune/instances"
	"racetune/internal/base/input"
)

// BestKnown holds the lowest known cost of instances.
type BestKnown struct{ costs index }

// costNames are what the column of costs may be called. The first group needs no second opinion.
var costNames = [][]string{
	{"bestknown", "bestknowncost", "bestknownvalue", "bestcost", "bks"},
	{"best", "bestvalue", "cost", "opt", "optimum", "optimalcost", "optimalvalue", "objective", "ovalue", "ub", "upperbound"},
}

// ReadBestKnown reads rows of an instance and its cost. Among further columns, a header must name the costs.
func ReadBestKnown(path string) (*BestKnown, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	g, err := readGrid(path, text)
	if err != nil {
		return nil, err
	}
	column, err := g.costColumn()
	if err != nil {
		return nil, err
	}
	cells, numbers, err := g.column(column)
	if err != nil {
		return nil, err
	}
	b := &BestKnown{}
	for i, r := range g.rows {
		// An unknown cost has a row too, or the instance would get that of a namesake in another folder.
		var set Set
		if cost, err := instances.ParseDecimal(numbers[i]); err == nil {
			set = Set{{Text: cost.String()}} // a float64 would round a large cost
		} else if cells[i] != "" && cells[i] != "-1" {
			return nil, g.fault(i, column, "which is not a number from 0 to 2^64-1; leave it empty if it is unknown")
		}
		if err := b.costs.add(path, r, set); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func (g *grid) costColumn() (int, error) {
	if g.header.fields == nil {
		return 0, input.Errorf(g.path, 0, "no costs found; write the instance first and then its cost, as in `a.wcnf,420`")
	}
	if g.headless() && !slices.ContainsFunc(append(g.rows, g.header), func(r record) bool { return r.width() > 2 }) {
		g.rows, g.header = slices.Insert(g.rows, 0, g.header), record{fields: []string{"", "the cost"}}
	}
	among := func(fits func(name string) bool) (columns []int) {
		for i, name := range g.header.fields {
			if i > 0 && fits(input.FoldKey(name)) {
				columns = append(columns, i)
			}
		}
		return columns
	}
	columns := among(func(name string) bool { return name != "" })
	for _, names := range costNames {
		if named := among(func(name string) bool { return slices.Contains(names, name) }); named != nil {
			columns = named
			break
		}
	}
	if len(columns) != 1 || g.headless() {
		return 0, input.Errorf(g.path, g.header.line, "cannot tell which column of %.200q holds the costs; call it best_known in a header",
			strings.Join(g.header.fields, string(g.delimiter)))
	}
	return columns[0], nil
}

// ForAll returns each instance's cost, or nil. Names match as those of features do.
func (b *BestKnown) ForAll(names []string) []*instances.Decimal {
	costs := make([]*instances.Decimal, len(names))
	sets, _ := b.costs.ForAll(names)
	for i, set := range sets {
		if set != nil {
			cost, _ := instances.ParseDecimal(set[0].Text) // it was written above
			costs[i] = &cost
		}
	}
	return costs
}
