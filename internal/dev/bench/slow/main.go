// Slow tunes targets in which slow starters win, with and without early stopping.
// It prints the mean regret of the answers, with its standard error, and the work in whole runs.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/dev/synthetic"
	"racetune/tuner"
)

func main() {
	seeds := flag.Int("seeds", 40, "jobs of each kind")
	runs := flag.Int("runs", 200, "the budget, in whole runs")
	flag.Parse()
	fmt.Printf("%-12s %22s %22s %22s\n", "", "no stopping", "same work", "same runs")
	for _, pace := range synthetic.Paces {
		fmt.Printf("%-12s", pace)
		for _, options := range []tuner.Options{
			{Budget: *runs},
			{Budget: math.MaxInt32, Work: float64(*runs * synthetic.Effort), Capping: true},
			{Budget: *runs, Capping: true},
		} {
			regrets, works := make([]float64, *seeds), make([]float64, *seeds)
			for i := range regrets {
				var err error
				options.Seed = uint64(i + 1)
				if regrets[i], works[i], err = pace.Tune(options); err != nil {
					log.Fatal(err)
				}
			}
			mean, deviation := stat.MeanStdDev(regrets, nil)
			fmt.Printf("   %5.2f%% ± %4.2f  %5.0f", 100*mean, 100*stat.StdErr(deviation, float64(*seeds)), stat.Mean(works, nil))
		}
		fmt.Println()
	}
}
