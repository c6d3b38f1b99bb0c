package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"racetune/internal/dev/bench/peers"
	"racetune/internal/scenario/features"
	"racetune/internal/table"
)

// planted tunes the arena's two problems whose true tables are known.
func (b *bench) planted() error {
	if b.arena == "" {
		return errors.New("planted needs -arena")
	}
	for _, problem := range []struct {
		name           string
		variants, rows int
	}{{"classes", 10, 3}, {"oneclass", 20, 1}} {
		right := 0
		for variant := 1; variant <= problem.variants; variant++ {
			rows, served, err := b.tuneVariant(problem.name, variant)
			if err != nil {
				return err
			}
			fmt.Printf("%s %d: %d rows, p within 0.1 for %.1f%% of instances\n", problem.name, variant, rows, 100*served)
			if rows == problem.rows && served >= 0.9 {
				right++
			}
		}
		fmt.Printf("%s: %d of %d variants have %d rows and serve 90%%\n\n", problem.name, right, problem.variants, problem.rows)
	}
	return nil
}

func (b *bench) tuneVariant(problem string, variant int) (rows int, served float64, err error) {
	dir := filepath.Join(b.scratch, problem+strconv.Itoa(variant))
	if _, err := peers.Output(b.arena, "init", problem, strconv.Itoa(variant), dir, "3000"); err != nil {
		return 0, 0, err
	}
	csv, out := filepath.Join(dir, "features.csv"), filepath.Join(dir, "out")
	if err := b.ask(b.racetune, new(tuned), "tune", filepath.Join(dir, "scenario.txt"), "--features", csv, "--out", out); err != nil {
		return 0, 0, err
	}
	result, tableErr := table.Open(filepath.Join(out, table.FileName))
	file, csvErr := features.ReadCSV(csv)
	list, listErr := os.ReadFile(filepath.Join(dir, "instances.txt"))
	if err := errors.Join(tableErr, csvErr, listErr); err != nil {
		return 0, 0, err
	}
	names := strings.Fields(string(list))
	for _, name := range names {
		set, _ := file.For(name)
		for _, setting := range result.Rows[result.Match(set, "")].Config.Settings() {
			if p, _ := strconv.ParseFloat(setting.Value, 64); setting.Name == "p" && math.Abs(p-trueP(problem, set)) <= 0.1 {
				served++
			}
		}
	}
	return len(result.Rows), served / float64(len(names)), nil
}

// trueP is the table that the arena plants.
func trueP(problem string, set features.Set) float64 {
	spread, _ := set.Number("spread")
	if problem == "oneclass" || spread >= 800 {
		return 0.15
	}
	if k, _ := set.Number("k"); k == 2 {
		return 0.45
	}
	return 0.75
}
