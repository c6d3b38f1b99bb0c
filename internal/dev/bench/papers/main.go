// Command papers repeats the experiments of the papers behind the built-in families, and prints
// the results beside the published ones as Markdown. It runs on one core.
//
//	go run ./internal/dev/bench/papers -table amls-5 -effort 5
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"strings"
)

type experiment struct {
	name string
	run  func(*lab)
}

var experiments = []experiment{
	{"ccls-6", cclsOnFrb},
	{"ccls-2-4", cclsCounters},
	{"ccls-3", cclsVariants},
	{"ccls-9", cclsOnSpinGlass},
	{"swcc-4", forbiddingStrengths},
	{"swcc-1", checkingAgainstTabu},
	{"swcc-3", angsOnFrb},
	{"satlike-4", satlikeAblations},
	{"amls-5", amlsOnSatisfiable},
	{"amls-5-tenure", amlsWithShorterTenure},
	{"vns-4", vnsCosts},
	{"vns-1-3", vnsOnCircuits},
	{"peers", besideReleasedPrograms},
}

func main() {
	log.SetFlags(0)
	var names []string
	for _, e := range experiments {
		names = append(names, e.name)
	}
	var l lab
	tables := flag.String("table", "", "run only these, separated by commas: "+strings.Join(names, ", "))
	flag.StringVar(&l.root, "instances", "../shared/instances", "folder of the benchmark instances")
	flag.StringVar(&l.peers, "peers", "", "folder of the released programs; without it their table is left out")
	flag.Float64Var(&l.effort, "effort", 1, "multiplies the numbers of runs")
	flag.Float64Var(&l.length, "length", 1, "multiplies the cutoffs that are ours and not a paper's")
	only := flag.String("only", "", "in swcc-3, amls-5, vns-1-3 and peers, run only the rows that this expression matches")
	flag.Parse()
	l.only = must(regexp.Compile(*only))
	if flag.NArg() > 0 || !(l.effort > 0 && l.length > 0) {
		log.Fatal("papers takes only flags, and -effort and -length must be above 0; see -help")
	}

	chosen := names
	if *tables != "" {
		chosen = strings.Split(*tables, ",")
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			log.Fatalf("there is no table %q; choose from %s", name, strings.Join(names, ", "))
		}
	}
	for _, e := range experiments {
		if slices.Contains(chosen, e.name) {
			before := l.seconds
			fmt.Printf("## %s\n\n", e.name)
			e.run(&l)
			fmt.Println()
			log.Printf("%s took %.0f CPU seconds", e.name, l.seconds-before)
		}
	}
}
