package solvers_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"racetune/instances"
	"racetune/solvers"
)

func Example() {
	formula, err := instances.Read(strings.NewReader("h 1 2 0\n3 -1 0\n5 -2 0\n"), "tiny.wcnf")
	if err != nil {
		log.Fatal(err)
	}
	satlike, err := solvers.Find("satlike")
	if err != nil {
		log.Fatal(err)
	}
	config := satlike.Published(formula.Features())
	best, err := solvers.Solve(context.Background(), solvers.Prepare(formula), satlike, config,
		solvers.Options{Seed: 1, Flips: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Feasible, best.Cost, best.Assignment)
	// Output: true 3 [true false]
}
