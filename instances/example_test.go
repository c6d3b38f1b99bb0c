package instances_test

import (
	"fmt"
	"log"
	"strings"

	"racetune/instances"
)

func Example() {
	formula, err := instances.Read(strings.NewReader("h 1 2 0\n3 -1 0\n5 -2 0\n"), "tiny.wcnf")
	if err != nil {
		log.Fatal(err)
	}
	cost, falseHard := formula.Cost([]bool{true, false})
	fmt.Println(cost, falseHard, formula.Features().WeightSpread)
	// Output: 3 0 2
}
