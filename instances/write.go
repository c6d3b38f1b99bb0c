package instances

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
)

// Write writes the formula in the plainest form that holds it: "p cnf" if every clause is soft
// with weight 1, and otherwise "p wcnf" with a top weight, which old and new solvers both read.
// What was read as WCNF stays WCNF, with the weights of its file.
func (f *Formula) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10)
	weighted := f.wcnf || f.weights != nil || f.hard != nil
	hardMark := "h"
	switch {
	case !weighted:
		fmt.Fprintf(out, "p cnf %d %d\n", f.variables, f.Clauses())
	case f.softWeight == math.MaxUint64: // no top can exceed the soft weights
		fmt.Fprintf(out, "p wcnf %d %d\n", f.variables, f.Clauses())
	default:
		hardMark = f.InFileUnits(f.softWeight + 1).String()
		fmt.Fprintf(out, "p wcnf %d %d %s\n", f.variables, f.Clauses(), hardMark)
	}
	var line []byte
	for i := range f.ends {
		line = line[:0]
		if f.Hard(i) {
			line = append(append(line, hardMark...), ' ')
		} else if f.decimals > 0 {
			line = append(append(line, f.InFileUnits(f.Weight(i)).String()...), ' ')
		} else if weighted {
			line = append(strconv.AppendUint(line, f.Weight(i), 10), ' ')
		}
		for _, literal := range f.Clause(i) {
			line = append(strconv.AppendInt(line, int64(literal), 10), ' ')
		}
		line = append(line, "0\n"...)
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}
