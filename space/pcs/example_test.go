package pcs_test

import (
	"fmt"
	"log"

	"racetune/space/pcs"
)

func Example() {
	s, err := pcs.Parse("solver.pcs", `
restarts categorical {none, luby} [luby]
luby-unit integer [1, 1000] [100] log
luby-unit | restarts in {luby}
`)
	if err != nil {
		log.Fatal(err)
	}
	defaults, _ := s.Default()
	fmt.Println(defaults)
	fmt.Println(s.Params()[1].When)
	// Output:
	// restarts=luby luby-unit=100
	// restarts == "luby"
}
