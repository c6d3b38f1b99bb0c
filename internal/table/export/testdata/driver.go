// Looks up formulas from standard input in exported tables. See source_test.go.
package main

import (
	"bufio"
	"fmt"
	"os"

	"driver/t0"
)

type clause struct {
	Literals []int32
	Weight   uint64
	Hard     bool
}

func convert[C ~struct {
	Literals []int32
	Weight   uint64
	Hard     bool
}](clauses []clause) []C {
	var converted []C
	for _, c := range clauses {
		converted = append(converted, C(c))
	}
	return converted
}

var in = bufio.NewReader(os.Stdin)

func next() (number int) {
	if _, err := fmt.Fscan(in, &number); err != nil {
		panic(err)
	}
	return number
}

func show(name, family string, args []string) {
	for _, word := range append([]string{name, family}, args...) {
		fmt.Printf("%x", word+"\n")
	}
	fmt.Println()
}

func main() {
	for formulas := next(); formulas > 0; formulas-- {
		variables := next()
		clauses := make([]clause, next())
		for i := range clauses {
			clauses[i] = clause{Hard: next() == 1, Weight: uint64(next())}
			for length := next(); length > 0; length-- {
				clauses[i].Literals = append(clauses[i].Literals, int32(next()))
			}
		}
		answerAll(variables, clauses)
	}
	for _, cities := range []float64{t0.Missing, 5, 6} {
		for _, layout := range []string{"", "road", "grid"} {
			row := t0.Lookup(t0.Features{Cities: cities, Layout: layout})
			show(row.Name, row.Family, []string{"--p", fmt.Sprint(row.Config.P)})
		}
	}
}
