package features

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"racetune/internal/base/input"
)

// BestKnown holds the lowest known cost of instances.
type BestKnown struct{ costs File }

// ReadBestKnown reads rows of an instance and its cost. Under a header, the costs
// are in the first column whose name holds "best", "opt" or "cost", in that order.
func ReadBestKnown(path string) (*BestKnown, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	records, err := readRecords(norm.NFC.String(text), sniffDelimiter(text), -1)
	if err != nil {
		return nil, input.Errorf(path, 0, "%v; check the quotes", err)
	}
	b, column := &BestKnown{File{byStem: map[string][]entry{}}}, 1
	var headed, known bool
	for _, r := range records {
		cell := r.field(column)
		cost, err := input.ParseCount(cell)
		switch {
		case !known && !headed && !hasNumber(r) && (r.width() < 2 || !isMissing(cell)): // a title or the header
			column, headed = max(costColumn(r), 1), costColumn(r) > 0
		case strings.HasPrefix(r.field(0), "#"):
		case isMissing(cell) || cell == "-1":
			// Kept, or the instance would get the cost of a namesake in another folder. A repeated row changes nothing.
			_ = b.costs.add(path, r, nil)
		case err != nil:
			return nil, input.Errorf(path, r.line, "the cost %q is not a whole number of 0 or more; leave it empty if it is unknown", cell)
		default:
			known = true
			// As text, since a float64 would round a large cost.
			if err := b.costs.add(path, r, Set{{Name: "cost", Text: strconv.FormatUint(cost, 10)}}); err != nil {
				return nil, err
			}
		}
	}
	if !known {
		return nil, input.Errorf(path, 0, "no costs found; write the instance first and then its cost, as in `a.wcnf,420`")
	}
	return b, nil
}

func costColumn(header record) int {
	for _, word := range []string{"best", "opt", "cost"} {
		if at := slices.IndexFunc(header.fields[1:], func(name string) bool { return strings.Contains(strings.ToLower(name), word) }); at >= 0 {
			return at + 1
		}
	}
	return -1
}

// For returns an instance's cost. Names match as in File.For.
func (b *BestKnown) For(instance string) (uint64, bool) {
	set, ok := b.costs.For(instance)
	if !ok || set == nil {
		return 0, false
	}
	cost, err := strconv.ParseUint(set[0].Text, 10, 64)
	return cost, err == nil
}
