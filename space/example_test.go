package space_test

import (
	"fmt"
	"log"

	"racetune/space"
)

func Example() {
	s, err := space.New([]space.Param{
		{Name: "restarts", Kind: space.Categorical, Values: []string{"none", "luby"}, Default: "luby"},
		{Name: "unit", Kind: space.Integer, Low: 1, High: 1000, Log: true, Default: "100", When: `restarts == "luby"`},
		{Name: "noise", Kind: space.Real, Low: 0, High: 1, Digits: 2, Default: "0.5"},
	}, `restarts == "none" && noise < 0.1`)
	if err != nil {
		log.Fatal(err)
	}
	c, _ := s.Default()
	fmt.Println(c)
	c, _ = c.With("restarts", "none")
	fmt.Println(c)
	_, err = c.With("noise", "0.05")
	fmt.Println(err)
	// Output:
	// restarts=luby unit=100 noise=0.5
	// restarts=none noise=0.5
	// the configuration is forbidden by the rule restarts == "none" && noise < 0.1
}

func ExampleUnion() {
	walk, _ := space.New([]space.Param{{Name: "p", High: 1, Default: "0.5"}})
	tabu, _ := space.New([]space.Param{
		{Name: "adaptive", Kind: space.Boolean, Default: "false"},
		{Name: "tenure", Kind: space.Integer, Low: 1, High: 50, Default: "10", When: "!adaptive"},
	})
	both, _ := space.Union(space.Family{Name: "walk", Space: walk}, space.Family{Name: "tabu", Space: tabu})
	c, _ := both.Parse([]space.Setting{{Name: "family", Value: "tabu"}})
	fmt.Println(c)
	family, own := c.Split()
	fmt.Println(family, own.Int("tenure"))
	// Output:
	// family=tabu tabu.adaptive=false tabu.tenure=10
	// tabu 10
}
