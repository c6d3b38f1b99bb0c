// Hard tunes three classes that no family finishes, and prints each table's mean cost on fresh instances.
// Its argument is a folder for the instances and the studies. What is there already is used again.
//
// For the reference, give it the released binary with -budget 600.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var (
	binary = flag.String("racetune", "racetune", "the binary")
	budget = flag.String("budget", "1.5e10ticks", "of each job")
	seeds  = flag.Int("seeds", 5, "jobs on each class")
	paper  = flag.Bool("paper", true, "also measure the table paper")
)

const cutoff = "1e8ticks"

var classes = []struct{ name, generator string }{
	{"sat3", "ksat --k 3 --variables 2000 --ratio 6 --max-weight 10"},
	{"cut", "maxcut --vertices 2000 --edges 8000 --max-weight 10"},
	{"cover", "setcover --sets 2000 --elements 5000 --cover 6 --max-weight 100"},
}

func racetune(format string, args ...any) []byte {
	cmd := exec.Command(*binary, strings.Fields(fmt.Sprintf(format, args...))...)
	cmd.Dir = flag.Arg(0)
	out, err := cmd.Output()
	if err != nil {
		log.Fatalf("%v: %v", cmd, err)
	}
	return out
}

func printMeanCost(class, table string) {
	files, err := os.ReadDir(filepath.Join(flag.Arg(0), "fresh", class))
	if err != nil {
		log.Fatal(err)
	}
	const runs = 2
	mean := 0.0
	for _, file := range files {
		for seed := 1; seed <= runs; seed++ {
			var answer struct{ Cost float64 }
			out := racetune("solve fresh/%s/%s --table %s --cutoff %s --seed %d --json", class, file.Name(), table, cutoff, seed)
			if err := json.Unmarshal(out, &answer); err != nil {
				log.Fatal(err)
			}
			mean += answer.Cost / float64(runs*len(files))
		}
	}
	fmt.Printf("%-6s %-24s %.1f\n", class, table, mean)
}

func main() {
	flag.Parse()
	for _, c := range classes {
		if _, err := os.Stat(filepath.Join(flag.Arg(0), "fresh", c.name)); err != nil {
			racetune("generate %s --count 14 --seed 1 --out train/%s", c.generator, c.name)
			racetune("generate %s --count 10 --seed 101 --out fresh/%s", c.generator, c.name)
		}
		if *paper {
			printMeanCost(c.name, "paper")
		}
	}
	for seed := 1; seed <= *seeds; seed++ {
		for _, c := range classes {
			study := fmt.Sprintf("%s-%s-%d", c.name, *budget, seed)
			racetune("tune train/%s --classes none --holdout 0 --cutoff %s --budget %s --seed %d --workers 1 --out %s", c.name, cutoff, *budget, seed, study)
			printMeanCost(c.name, study)
		}
	}
}
