package irace_test

import (
	"fmt"
	"log"

	"racetune/space"
	"racetune/space/irace"
)

func Example() {
	file, err := irace.Parse("parameters.txt", `
algorithm "--"      c (as, acs)
ants      "--ants " i (5, 100)
q0        "--q0="   r (0, 1)    | algorithm == "acs"
`, irace.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c, _ := file.Space.Parse([]space.Setting{{Name: "algorithm", Value: "as"}, {Name: "ants", Value: "25"}})
	for _, s := range c.Settings() {
		fmt.Println(file.Switches[s.Name] + s.Value)
	}
	// Output:
	// --as
	// --ants 25
}
